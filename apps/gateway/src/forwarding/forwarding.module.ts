import { Module } from '@nestjs/common';
import { AuditModule } from '../audit/audit.module';
import { ForwardingController } from './forwarding.controller';

@Module({ imports: [AuditModule], controllers: [ForwardingController] })
export class ForwardingModule {}

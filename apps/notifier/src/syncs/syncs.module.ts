import { Module } from '@nestjs/common';
import { DeliveriesModule } from '../deliveries/deliveries.module';
import { SyncsController } from './syncs.controller';

@Module({ imports: [DeliveriesModule], controllers: [SyncsController] })
export class SyncsModule {}

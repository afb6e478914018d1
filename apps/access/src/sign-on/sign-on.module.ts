import { Module } from '@nestjs/common';
import { SessionsModule } from '../sessions/sessions.module';
import { SignOnController } from './sign-on.controller';

@Module({ imports: [SessionsModule], controllers: [SignOnController] })
export class SignOnModule {}

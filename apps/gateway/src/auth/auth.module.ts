import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { RoutingModule } from '../routing/routing.module';
import { AccessGuard } from './access.guard';
import { SessionController } from './session.controller';
import { SignIns } from './sign-ins';
import { Tokens } from './tokens';

@Module({
  imports: [RoutingModule],
  controllers: [SessionController],
  providers: [SignIns, Tokens, { provide: APP_GUARD, useClass: AccessGuard }],
})
export class AuthModule {}

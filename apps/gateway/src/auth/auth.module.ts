import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { AuditModule } from '../audit/audit.module';
import { RoutingModule } from '../routing/routing.module';
import { AccessGuard } from './access.guard';
import { Cookies } from './credentials';
import { Permissions } from './permissions';
import { SessionController } from './session.controller';
import { SignIns } from './sign-ins';
import { SignOnController } from './sign-on.controller';
import { Tokens } from './tokens';

@Module({
  imports: [RoutingModule, AuditModule],
  controllers: [SessionController, SignOnController],
  providers: [Cookies, Permissions, SignIns, Tokens, { provide: APP_GUARD, useClass: AccessGuard }],
})
export class AuthModule {}

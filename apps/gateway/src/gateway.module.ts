import { Module } from '@nestjs/common';
import { APP_FILTER } from '@nestjs/core';
import { AuditModule } from './audit/audit.module';
import { AuthModule } from './auth/auth.module';
import { SwaggerController } from './docs/swagger.controller';
import { ForwardingModule } from './forwarding/forwarding.module';
import { ProblemFilter } from './http/problem.filter';
import { RoutingModule } from './routing/routing.module';
import { SystemController } from './system/system.controller';

@Module({
  // Forwarding comes last, since its one route matches every path of the API.
  imports: [RoutingModule, AuditModule, AuthModule, ForwardingModule],
  controllers: [SystemController, SwaggerController],
  providers: [{ provide: APP_FILTER, useClass: ProblemFilter }],
})
export class GatewayModule {}

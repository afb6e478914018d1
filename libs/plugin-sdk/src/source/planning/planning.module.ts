import { Module } from '@nestjs/common';
import { ConnectionsModule } from '../connections/connections.module';
import { ConversionsModule } from '../conversions/conversions.module';
import { ScopesModule } from '../scopes/scopes.module';
import { PlanningController } from './planning.controller';

@Module({ imports: [ConnectionsModule, ConversionsModule, ScopesModule], controllers: [PlanningController] })
export class PlanningModule {}

import { plannerService } from '@leadline/contracts';
import { defineService } from '@leadline/messaging';
import { Module } from '@nestjs/common';
import { NamesModule } from './names/names.module';
import { PlanningModule } from './planning/planning.module';
import { ReconciliationModule } from './reconciliation/reconciliation.module';

@Module({ imports: [NamesModule, PlanningModule, ReconciliationModule] })
class PlannerModule {}

export const planner = defineService(plannerService, PlannerModule);

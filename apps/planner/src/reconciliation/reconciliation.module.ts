import { Module } from '@nestjs/common';
import { PlanningModule } from '../planning/planning.module';
import { Reconciler } from './reconciler';
import { ReconciliationController } from './reconciliation.controller';

@Module({ imports: [PlanningModule], controllers: [ReconciliationController], providers: [Reconciler] })
export class ReconciliationModule {}

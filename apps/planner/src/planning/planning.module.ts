import { Module } from '@nestjs/common';
import { Planner } from './planner';
import { PlannerController } from './planner.controller';

@Module({ controllers: [PlannerController], providers: [Planner], exports: [Planner] })
export class PlanningModule {}

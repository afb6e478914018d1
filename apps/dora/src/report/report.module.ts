import { Module } from '@nestjs/common';
import { OverviewController } from './overview.controller';
import { ResultsReader } from './reader';
import { ReportController } from './report.controller';

@Module({ controllers: [ReportController, OverviewController], providers: [ResultsReader], exports: [ResultsReader] })
export class ReportModule {}

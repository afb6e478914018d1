import { Module } from '@nestjs/common';
import { MetricGauges } from './metric-gauges';
import { OverviewController } from './overview.controller';
import { ResultsReader } from './reader';
import { ReportController } from './report.controller';

@Module({
  controllers: [ReportController, OverviewController],
  providers: [ResultsReader, MetricGauges],
  exports: [ResultsReader],
})
export class ReportModule {}

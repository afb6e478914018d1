import { Module } from '@nestjs/common';
import { Dispatcher } from './dispatcher';
import { Pipelines } from './pipelines';
import { PipelinesController } from './pipelines.controller';
import { RunQueues } from './run-queues';

@Module({
  controllers: [PipelinesController],
  providers: [Pipelines, RunQueues, Dispatcher],
  exports: [Pipelines, RunQueues, Dispatcher],
})
export class PipelinesModule {}

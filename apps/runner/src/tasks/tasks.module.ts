import { Module } from '@nestjs/common';
import { PipelinesModule } from '../pipelines/pipelines.module';
import { Leases } from './leases';
import { TasksController } from './tasks.controller';
import { Watchdog } from './watchdog';

@Module({ imports: [PipelinesModule], controllers: [TasksController], providers: [Leases, Watchdog] })
export class TasksModule {}

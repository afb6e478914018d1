import { runnerService } from '@leadline/contracts';
import { DatabaseModule } from '@leadline/database';
import { defineService } from '@leadline/messaging';
import { Module } from '@nestjs/common';
import { PipelinesModule } from './pipelines/pipelines.module';
import { ProjectRunsModule } from './projects/project-runs.module';
import { runnerSchema } from './schema';
import { TasksModule } from './tasks/tasks.module';

@Module({ imports: [DatabaseModule.forRoot(runnerSchema), PipelinesModule, ProjectRunsModule, TasksModule] })
class RunnerModule {}

export const runner = defineService(runnerService, RunnerModule);

import { Module } from '@nestjs/common';
import { PipelinesModule } from '../pipelines/pipelines.module';
import { ProjectRuns } from './project-runs';
import { ProjectRunsController } from './project-runs.controller';

@Module({ imports: [PipelinesModule], controllers: [ProjectRunsController], providers: [ProjectRuns] })
export class ProjectRunsModule {}

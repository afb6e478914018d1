import { Module } from '@nestjs/common';
import { ProjectsModule } from '../projects/projects.module';
import { ReadinessController } from './readiness.controller';

@Module({ imports: [ProjectsModule], controllers: [ReadinessController] })
export class ReadinessModule {}

import { Module } from '@nestjs/common';
import { ProjectsModule } from '../projects/projects.module';
import { MetricsController } from './metrics.controller';

@Module({ imports: [ProjectsModule], controllers: [MetricsController] })
export class MetricsModule {}

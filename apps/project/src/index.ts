import { projectService } from '@leadline/contracts';
import { DatabaseModule } from '@leadline/database';
import { defineService } from '@leadline/messaging';
import { Module } from '@nestjs/common';
import { BlueprintsModule } from './blueprints/blueprints.module';
import { DataChangesModule } from './data-changes/data-changes.module';
import { MetricsModule } from './metrics/metrics.module';
import { ProjectsModule } from './projects/projects.module';
import { ReaderAccess } from './reader-access';
import { ReadinessModule } from './readiness/readiness.module';
import { projectSchema } from './schema';
import { UpgradesModule } from './upgrades/upgrades.module';

@Module({
  imports: [
    DatabaseModule.forRoot(projectSchema),
    ProjectsModule,
    MetricsModule,
    BlueprintsModule,
    DataChangesModule,
    ReadinessModule,
    UpgradesModule,
  ],
  providers: [ReaderAccess],
})
class ProjectServiceModule {}

export const project = defineService(projectService, ProjectServiceModule);

import { Module } from '@nestjs/common';
import { ProjectsModule } from '../projects/projects.module';
import { UpgradeRuns } from './upgrade-runs';

@Module({ imports: [ProjectsModule], providers: [UpgradeRuns] })
export class UpgradesModule {}

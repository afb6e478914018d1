import { Module } from '@nestjs/common';
import { ProjectsModule } from '../projects/projects.module';
import { BlueprintsController } from './blueprints.controller';
import { Syncs } from './syncs';

@Module({ imports: [ProjectsModule], controllers: [BlueprintsController], providers: [Syncs] })
export class BlueprintsModule {}

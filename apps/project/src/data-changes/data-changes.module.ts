import { OutboxModule } from '@leadline/outbox';
import { Module } from '@nestjs/common';
import { ProjectsModule } from '../projects/projects.module';
import { DataChanges } from './data-changes';
import { DataChangesController } from './data-changes.controller';

@Module({ imports: [OutboxModule, ProjectsModule], controllers: [DataChangesController], providers: [DataChanges] })
export class DataChangesModule {}

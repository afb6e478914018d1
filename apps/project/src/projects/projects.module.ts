import { OutboxModule } from '@leadline/outbox';
import { Module } from '@nestjs/common';
import { DeletedScopes } from './deleted-scopes';
import { ProjectEditor } from './project-editor';
import { Projects } from './projects';
import { ProjectsController } from './projects.controller';

@Module({
  imports: [OutboxModule],
  controllers: [ProjectsController],
  providers: [Projects, ProjectEditor, DeletedScopes],
  exports: [Projects, ProjectEditor, DeletedScopes],
})
export class ProjectsModule {}

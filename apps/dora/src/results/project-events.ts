import { Events } from '@leadline/messaging';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { Results } from './results';

@Injectable()
export class ProjectEvents implements OnModuleInit {
  constructor(
    private readonly events: Events,
    private readonly results: Results,
  ) {}

  onModuleInit(): void {
    this.events.subscribe({
      ProjectDeleted: ({ project }) => this.results.drop(project),
      ProjectMetricsChanged: ({ project }) => this.results.updateDetails(project),
      ProjectRenamed: ({ project }) => this.results.updateDetails(project),
    });
  }
}

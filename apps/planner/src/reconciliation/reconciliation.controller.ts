import type { EventData } from '@leadline/contracts';
import { Controller } from '@nestjs/common';
import { EventPattern } from '@nestjs/microservices';
import { Reconciler } from './reconciler';

const TRIGGER_OF_CAUSE = { delivery: 'delivery', sync: 'data', rules: 'rules', correction: 'correction' } as const;

@Controller()
export class ReconciliationController {
  constructor(private readonly reconciler: Reconciler) {}

  @EventPattern(['ProjectScopesChanged', 'ProjectMetricsChanged'])
  projectChanged({ project }: EventData<'ProjectMetricsChanged'>): Promise<void> {
    return this.reconciler.reconcile({ projectId: project.id, revision: project.revision, trigger: 'change' });
  }

  @EventPattern('ProjectDataChanged')
  dataChanged({ project, dataRevision, cause, lacksCommits }: EventData<'ProjectDataChanged'>): Promise<void> {
    const trigger = TRIGGER_OF_CAUSE[cause];
    return this.reconciler.reconcile({ projectId: project.id, revision: dataRevision, trigger, lacksCommits });
  }
}

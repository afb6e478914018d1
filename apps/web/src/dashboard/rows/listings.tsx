import { doraService, pathOf, type DoraChange, type DoraDeployment, type DoraIncident } from '@leadline/contracts';
import type { ReactNode } from 'react';
import type { Range } from '../view/range';
import type { Selection } from '../view/selection';
import { ChangeRow } from './change-row';
import { DeploymentRow } from './deployment-row';
import { IncidentRow } from './incident-row';

export type Item = DoraDeployment | DoraChange | DoraIncident;

interface Listing {
  label: string;
  noun: string;
  method: 'listDeployments' | 'listChanges' | 'listIncidents';
  filter?: Record<string, boolean>;
  /** The parameter that lists the rows which corrections took out. */
  removed?: 'excluded' | 'dismissed';
}

export const LISTINGS: Record<Selection['rows'], Listing> = {
  deployments: { label: 'Deployments', noun: 'deployment', method: 'listDeployments' },
  failed: { label: 'Failed', noun: 'failed deployment', method: 'listDeployments', filter: { failed: true } },
  rework: { label: 'Rework', noun: 'rework deployment', method: 'listDeployments', filter: { rework: true } },
  changes: { label: 'Changes', noun: 'change', method: 'listChanges', removed: 'excluded' },
  incidents: { label: 'Incidents', noun: 'incident', method: 'listIncidents', removed: 'dismissed' },
};

/** The selected rows' path below `/api`. A page and the CSV download differ only in `more`. */
export function rowsPath(
  name: string,
  { window }: Range,
  selection: Selection,
  more: Record<string, string | number>,
): string {
  const { rows, start, end, sort, deployment, repository, environment } = selection;
  const { method, filter, removed } = LISTINGS[rows];
  return pathOf(doraService.api[method].route.path, {
    name,
    ...window,
    ...(start && end && { from: start, to: end }),
    ...(rows === 'changes' && { sort, deploymentKey: deployment }),
    ...(removed && { [removed]: selection.removed }),
    repository,
    environment,
    ...filter,
    ...more,
  });
}

export function ItemRow({ item }: { item: Item }): ReactNode {
  if ('causes' in item) return <DeploymentRow deployment={item} />;
  return 'leadTimeSeconds' in item ? <ChangeRow change={item} /> : <IncidentRow incident={item} />;
}

import type { FailureCause } from '@leadline/contracts';
import { mapPaced } from '@leadline/plugin-sdk';
import type { Basis, DoraResult } from '../results/result';
import type { DoraSettings } from '../settings';
import { findChanges } from './changes/changes';
import { titleOf } from './deployments';
import type { Facts } from './facts';
import { failureWindow, type Failure } from './failures/failure';
import { findHotfixes } from './failures/hotfixes';
import { incidentFailures, isUntimed } from './failures/incidents';
import { recoveryOf } from './failures/recovery';
import { revertFailures, shippedReverts } from './failures/reverts';
import { rollbackFailures } from './failures/rollbacks';
import { groupBy } from './group-by';
import { linkFacts } from './history';

type Findings = Pick<DoraResult, 'deployments' | 'changes' | 'incidents'> & Pick<Basis, 'reverts'>;

/** Applies every rule to a project's whole history. A report then only selects and counts. */
export async function calculate(facts: Facts, settings: DoraSettings): Promise<Findings> {
  const history = await linkFacts(facts);
  const signals = new Set(settings.failureSignals);
  const inWindow = failureWindow(settings.failureWindowDays);
  const byIncident = signals.has('incidents') ? incidentFailures(history, inWindow) : new Map<string, Failure>();
  const reverts = signals.has('reverts') ? await shippedReverts(history) : [];
  const failures = Array.from(byIncident.values()).concat(
    signals.has('rollbacks') ? rollbackFailures(history, inWindow) : [],
    revertFailures(history, reverts, inWindow),
  );
  const failuresOf = groupBy(failures, ({ failed }) => failed);
  const clearings = new Set(failures.map(({ clearedBy }) => clearedBy));
  const hotfixes = await findHotfixes(history, settings.hotfixPattern);
  const baselines = baselineIds(facts);

  return {
    deployments: await mapPaced(history.deployments.values(), (deployment) => {
      const own = failuresOf.get(deployment) ?? [];
      return {
        id: deployment.id,
        key: deployment.deploymentKey,
        name: titleOf(deployment),
        environment: deployment.originalEnvironment,
        finishedAt: new Date(deployment.finishedAt),
        url: deployment.url,
        baseline: baselines.has(deployment.id),
        failed: own.length > 0,
        ...recoveryOf(deployment, own),
        hotfix: hotfixes.has(deployment),
        rework: hotfixes.has(deployment) || clearings.has(deployment),
        causes: own.map(causeOf),
      };
    }),
    reverts,
    changes: await findChanges(history, settings),
    incidents: facts.incidents.map((incident) => ({
      id: incident.id,
      key: incident.incidentKey,
      title: incident.title,
      url: incident.url,
      createdAt: incident.createdDate,
      resolvedAt: incident.resolutionDate,
      untimed: isUntimed(incident),
      deploymentId: byIncident.get(incident.id)?.failed.id ?? null,
    })),
  };
}

function baselineIds({ commits }: Facts): Set<string | null> {
  const ids = new Set<string | null>();
  for (const { deploymentId, inBaseline } of commits.values()) if (inBaseline) ids.add(deploymentId);
  return ids;
}

function causeOf({ signal, key, title, url, clearedAt }: Failure): FailureCause {
  return { signal, key, title, url, clearedAt: clearedAt === null ? null : new Date(clearedAt).toISOString() };
}

import { groupBy, type FailureCause } from '@leadline/contracts';
import { linksOf } from '@leadline/lake';
import { mapPaced } from '@leadline/plugin-sdk';
import type { DoraResult, IncidentResult, ShippedSignal, ShippedSignals } from '../results/result';
import type { DoraSettings } from '../settings';
import { findChanges } from './changes/changes';
import { CorrectionRules, excludedIdsOf, markExcluded, type Correction } from './corrections';
import { baselinesOf, environmentsOf, groupArrivals, repositoriesOf, unresolvedNamesOf } from './deployments';
import { hasLabelOf } from './exclusions';
import type { Facts } from './facts';
import { failureWindow, recoveryOf, type Failure, type InWindow } from './failures/failure';
import { hotfixFailures, shippedHotfixes } from './failures/hotfixes';
import { attributeIncidents, incidentFailures, isUntimed, outageOf, type Attribution } from './failures/incidents';
import { revertFailures, shippedReverts } from './failures/reverts';
import { rollbackFailures } from './failures/rollbacks';
import { linkFacts, type History } from './history';

type Findings = Pick<DoraResult, 'deployments' | 'changes' | 'unshipped' | 'waiting' | 'incidents' | 'corrections'> & {
  signals: ShippedSignals;
};

/** Applies every rule to a project's whole history. A report then only selects and counts. */
export async function calculate(
  facts: Facts,
  settings: DoraSettings,
  corrections: Correction[] = [],
): Promise<Findings> {
  const isExcluded = hasLabelOf(settings.excludeIncidentLabels);
  const incidents = facts.incidents.filter(({ labels }) => !isExcluded(labels));
  const deployments = groupArrivals(facts.arrivals, facts.rollbacks, settings.deploymentUnit);
  const history = await linkFacts({ ...facts, incidents }, deployments);
  const inWindow = failureWindow(settings.failureWindowDays);
  const corrected = new CorrectionRules(corrections, deployments);
  const byRules: Attribution[] = settings.failureSignals.includes('incidents')
    ? attributeIncidents(history, inWindow)
    : incidents.map((incident) => ({ incident }));
  const attributions = byRules.map((attribution) => corrected.attribute(attribution));
  const signals = await findSignals(history, settings);
  const failures = findFailures(history, attributions, signals, settings, inWindow);

  const failuresOf = groupBy(corrected.failures(failures), ({ failed }) => failed);
  // A rollback or a revert is rework even if what it undoes is marked fine.
  const fixes = new Set(failures.map(({ clearedBy }) => clearedBy));
  const hotfixIds = new Set(signals.hotfixes.map(({ deploymentId }) => deploymentId));
  const untracedReverts = groupBy(signals.untracedReverts, ({ deploymentId }) => deploymentId);
  const baselines = baselinesOf(facts.arrivals, deployments);
  const { changes, unshipped, waiting } = await findChanges(history, settings);
  const excludedIds = excludedIdsOf(corrections);
  return {
    deployments: await mapPaced(deployments.inOrder, (deployment) => {
      const { id, deploymentKey: key, title: name, url } = deployment;
      const environments = environmentsOf(deployment);
      const own = failuresOf.get(deployment) ?? [];
      return {
        id,
        key,
        name,
        url,
        environment: environments.join(', ') || null,
        environments,
        repositories: repositoriesOf(deployment, facts),
        finishedAt: new Date(deployment.finishedAt),
        baseline: baselines.has(deployment),
        linkedBy: [
          ...new Set(deployment.arrivals.flatMap((arrival) => linksOf(arrival, facts.manifestRepoIds))),
        ].sort(),
        unresolved: unresolvedNamesOf(deployment),
        failed: own.length > 0,
        hotfix: hotfixIds.has(id),
        rework: hotfixIds.has(id) || fixes.has(deployment),
        causes: own.map(causeOf),
        possibleFailures: (untracedReverts.get(id) ?? []).map(({ key, title, url }) => ({ key, title, url })),
        ...recoveryOf(deployment, own),
      };
    }),
    changes: markExcluded(changes, excludedIds),
    waiting: markExcluded(waiting, excludedIds),
    unshipped: unshipped.filter(({ id }) => !excludedIds.has(id)),
    incidents: attributions.map((one) =>
      incidentResultOf(corrected.isFine(one.failed) ? { incident: one.incident } : one),
    ),
    corrections: corrected.outcomes(new Set(incidents.map(({ id }) => id))),
    signals,
  };
}

/** Merges new signals with those of the checkpoint, sorted so that a partial and a full pass give the same result. */
async function findSignals(history: History, settings: DoraSettings): Promise<ShippedSignals> {
  const { unreadSignals } = history;
  const found = settings.failureSignals.includes('reverts') ? await shippedReverts(history) : undefined;
  const merged = <Signal extends ShippedSignal>(...lists: (Signal[] | undefined)[]): Signal[] =>
    lists
      .flatMap((list) => list ?? [])
      .map((signal) => ({ signal, sortKey: JSON.stringify([signal.sha, signal.key, signal.title]) }))
      .sort((a, b) => Number(a.sortKey > b.sortKey) - Number(a.sortKey < b.sortKey))
      .map(({ signal }) => signal);
  return {
    reverts: merged(found?.reverts, unreadSignals?.reverts),
    untracedReverts: merged(found?.untracedReverts, unreadSignals?.untracedReverts),
    hotfixes: merged(await shippedHotfixes(history, settings), unreadSignals?.hotfixes),
  };
}

function findFailures(
  history: History,
  attributions: Attribution[],
  { reverts, hotfixes }: ShippedSignals,
  { failureSignals }: DoraSettings,
  inWindow: InWindow,
): Failure[] {
  const failures = incidentFailures(attributions).concat(
    failureSignals.includes('rollbacks') ? rollbackFailures(history, inWindow) : [],
    revertFailures(history, reverts, inWindow),
  );
  if (!failureSignals.includes('hotfixes')) return failures;
  const fixes = new Set(failures.map(({ clearedBy }) => clearedBy));
  const outages = attributions.filter(({ failed }) => failed).map(({ incident }) => outageOf(incident));
  return failures.concat(hotfixFailures(history, hotfixes, { fixes, outages }, inWindow));
}

function incidentResultOf({ incident, failed, unknownCause, dismissed = false }: Attribution): IncidentResult {
  return {
    id: incident.id,
    key: incident.incidentKey,
    title: incident.title,
    url: incident.url,
    createdAt: incident.createdDate,
    resolvedAt: incident.resolutionDate,
    untimed: isUntimed(incident),
    deploymentId: failed?.id ?? null,
    unknownCause: unknownCause ?? null,
    dismissed,
  };
}

function causeOf({ signal, key, title, url, clearedAt }: Failure): FailureCause {
  return { signal, key, title, url, clearedAt: clearedAt === null ? null : new Date(clearedAt).toISOString() };
}

import {
  checkOf,
  distinct,
  doraService,
  onlyReceives,
  type DataRequirement,
  type Finding,
  type Input,
  type Manifest,
  type metricApi,
  type ReadinessCheck,
} from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Lake, pluginOfLakeId } from '@leadline/lake';
import { Bus, PluginDirectory } from '@leadline/messaging';
import { checkRequirement, type ReadinessChecker } from '@leadline/plugin-sdk';
import { Injectable } from '@nestjs/common';
import { readGaps } from '../report/gaps';
import { windowOf } from '../report/window';
import { checkCommits, checkShipping, shippedChanges } from './commits';
import { askSources, type CheckContext, type Findings } from './context';
import { checkDeployments } from './deployments';
import { checkIncidents } from './incidents';
import { nothingReceived, webhookNames } from './phrases';

export const REQUIREMENTS = {
  deployments: { model: 'cicd_deployments', description: 'Successful deployments to production', optional: false },
  commits: { model: 'commits', description: 'The commits that were deployed, for lead time', optional: false },
  pullRequests: {
    model: 'pull_requests',
    description: 'Merged pull requests, for lead time stages and hotfixes',
    optional: true,
  },
  incidents: {
    model: 'incidents',
    description: 'Incidents, for change failure rate and recovery time',
    optional: true,
  },
} satisfies Record<string, DataRequirement>;

const DELIVERED_TABLES = ['cicd_deployments', 'board_issues', 'pull_requests'] as const;

/** Explains why a project's numbers are empty, and how to fix that. */
@Injectable()
export class Readiness implements ReadinessChecker {
  constructor(
    private readonly database: Database,
    private readonly lake: Lake,
    private readonly bus: Bus,
    private readonly directory: PluginDirectory,
  ) {}

  async check({ projectId, scopes }: Input<typeof metricApi.checkData>): Promise<ReadinessCheck[]> {
    const { lake, bus } = this;
    const plugins = await this.directory.list();
    const context: CheckContext = { lake, projectId, scopes, sourcesOf: (ids) => askSources(bus, plugins, ids) };
    const [deployments, commits, shipping, pullRequests, incidents, deliveries, gaps] = await Promise.all([
      checkDeployments(context),
      checkCommits(context),
      checkShipping(context),
      checkRequirement(lake, scopes, REQUIREMENTS.pullRequests),
      checkIncidents(context),
      checkDeliveries(context, plugins),
      readGaps(this.database, projectId, windowOf({ tz: 'UTC' }, new Date())),
    ]);
    return [
      ...checksOf(deployments, REQUIREMENTS.deployments),
      ...checksOf({ ...commits, ...shipping }, REQUIREMENTS.commits),
      ...checksOf({ pullRequests }, REQUIREMENTS.pullRequests),
      ...checksOf(incidents, REQUIREMENTS.incidents),
      ...checksOf({ deliveries }),
      ...checksOf({ shippedChanges: shippedChanges(gaps) }, REQUIREMENTS.commits),
    ];
  }
}

function checksOf(findings: Findings, requirement?: DataRequirement): ReadinessCheck[] {
  return Object.entries(findings).flatMap(([check, finding]) => {
    if (!finding) return [];
    const subject = { plugin: doraService.name, check, entity: requirement?.model ?? null };
    return checkOf(subject, requirement?.optional ? { ...finding, optional: true } : finding);
  });
}

/** A webhook that receives nothing is easily missed while other sources fill the numbers. */
async function checkDeliveries(
  { lake, scopes, sourcesOf }: CheckContext,
  plugins: Manifest[],
): Promise<Finding | undefined> {
  const receivers = plugins.filter(onlyReceives).map(({ plugin }) => plugin);
  const ids = distinct(scopes.map(({ rowId }) => rowId)).filter((id) => receivers.includes(pluginOfLakeId(id)));
  if (ids.length === 0) return undefined;
  const used = new Set((await Promise.all(DELIVERED_TABLES.map((table) => lake.evidence.holders(table, ids)))).flat());
  const webhooks = await sourcesOf(ids);
  const unused = webhooks.filter(({ scopeIds }) => !scopeIds.some((id) => used.has(id)));
  const finding =
    unused.length > 0 ? nothingReceived(unused) : { found: `Records have come through ${webhookNames(webhooks)}.` };
  return { ...finding, optional: true };
}

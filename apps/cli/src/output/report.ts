import {
  bandLabel,
  counted,
  footnotesOf,
  headlinesOf,
  LINK_WORDS,
  type DoraDeployment,
  type DoraReport,
  type SyncFailure,
} from '@leadline/contracts';
import { formatTable, oneLine, printable } from './text';

function dayOf(time: string | number, timeZone: string): string {
  return new Date(time).toLocaleDateString('en-CA', { timeZone });
}

function remarksOn(deployment: DoraDeployment): string {
  const { baseline, changes, failed, causes, rework, linkedBy, unresolved, possibleFailures } = deployment;
  const failure = `failed (${[...new Set(causes.map(({ signal }) => signal))].join(', ')})`;
  return [
    baseline ? 'baseline' : counted(changes, 'change'),
    failed && failure,
    rework && 'rework',
    // Every release is a tag, so that says nothing.
    ...linkedBy.filter((link) => link !== 'tag').map((link) => LINK_WORDS[link]),
    unresolved.length > 0 && `${counted(unresolved.length, 'reference')} not found`,
    possibleFailures.length > 0 && counted(possibleFailures.length, 'untraced revert'),
  ]
    .filter(Boolean)
    .join(', ');
}

export function periodOf({ window: { from, to, tz } }: DoraReport): string {
  return `${dayOf(from, tz)} to ${dayOf(Date.parse(to) - 1, tz)} (${tz})`;
}

/** Each value is followed by the numbers of its caveats. */
export function metricRows(report: DoraReport): string[][] {
  const footnotes = footnotesOf(report.caveats);
  return headlinesOf(report).map(({ metric, title, text, band, detail }) => {
    const marks = footnotes.flatMap(({ metrics }, index) => (metrics.includes(metric) ? markOf(index) : []));
    return [title, [text ?? '-', ...marks].join(' '), band ? bandLabel(band) : '', detail];
  });
}

function markOf(index: number): string {
  return `[${index + 1}]`;
}

export function deploymentCells(deployment: DoraDeployment, tz: string): [day: string, key: string, remarks: string] {
  return [dayOf(deployment.finishedAt, tz), deployment.key, remarksOn(deployment)];
}

export function formatHeadlines(title: string, report: DoraReport, description?: string): string {
  const footnotes = footnotesOf(report.caveats).map(({ text }, index) => [markOf(index), text]);
  const tables = [metricRows(report), footnotes].filter((rows) => rows.length > 0).map(formatTable);
  return `${printable(title)}, ${periodOf(report)}\n${description ? `  ${description}\n` : ''}${tables.join('\n\n')}`;
}

export function formatReport(title: string, report: DoraReport, latest: DoraDeployment[]): string {
  const deployments = latest.map((deployment) => deploymentCells(deployment, report.window.tz));
  const ending =
    latest.length > 0
      ? `Latest deployments\n${formatTable(deployments)}`
      : 'Use --from and --to to look at another period.';
  return `${formatHeadlines(title, report)}\n\n${ending}`;
}

export function formatSyncFailure({ pipelineId, finishedAt, message }: SyncFailure): string {
  const time = `${finishedAt.slice(0, 16).replace('T', ' ')} UTC`;
  return `warning: The last sync failed (run ${pipelineId}, ${time}): ${oneLine(message)}`;
}

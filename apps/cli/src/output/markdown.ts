import { footnotesOf, type DoraDeployment, type DoraReport } from '@leadline/contracts';
import { deploymentCells, metricRows, periodOf } from './report';
import { oneLine } from './text';

function escaped(text: string): string {
  return oneLine(text).replace(/[\\`*_[\]<>&|~$]/g, '\\$&');
}

/** For users' text. Escapes are not enough for it: outside a code span, forges make links of URLs, `@name` and `#12`. */
function codeSpan(text: string): string {
  const fence = '`'.repeat(Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  const padding = fence.length > 1 ? ' ' : '';
  return `${fence}${padding}${oneLine(text)}${padding}${fence}`;
}

/** What stands between backticks, and any word that a forge could make a link of. */
const CODE = /`([^`]+)`|(?<![^\s`])([^\s`]*(?:@|[#!]\d|:\/\/|www\.)[^\s`]*)/;

/** A sentence that may quote users' text. */
function prose(text: string): string {
  const parts = oneLine(text).split(CODE) as (string | undefined)[];
  return parts.map((part = '', index) => (index % 3 === 0 || !part ? escaped(part) : codeSpan(part))).join('');
}

export function formatMarkdown(name: string, report: DoraReport, latest: DoraDeployment[]): string {
  const header = ['Metric', 'Value', 'Band', 'Basis'];
  const table = [header, header.map(() => '---'), ...metricRows(report)].map(
    (cells) => `| ${cells.map(escaped).join(' | ')} |`,
  );
  const deployments = latest
    .map((deployment) => deploymentCells(deployment, report.window.tz))
    .map(([day, key, remarks]) => `- ${day} ${codeSpan(key)}: ${remarks}`);
  const caveats = footnotesOf(report.caveats).map(({ text }, index) => `${index + 1}. ${prose(text)}`);
  return [
    `## DORA metrics of ${codeSpan(name)}`,
    escaped(periodOf(report)),
    table.join('\n'),
    ...(caveats.length > 0 ? ['### Caveats', caveats.join('\n')] : []),
    ...(latest.length > 0 ? ['### Latest deployments', deployments.join('\n')] : []),
  ].join('\n\n');
}

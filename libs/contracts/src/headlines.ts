import type { Band, Caveat, DoraMetrics, Link, MetricName } from './dora';
import { counted, readableDuration, readableNumber, readableRate } from './readable';

/** One of the five metrics, as a person reads it. */
export interface Headline {
  metric: Exclude<keyof DoraMetrics, 'window'>;
  title: string;
  value: number | null;
  /** The value with its unit. */
  text: string | null;
  band: Band | null;
  /** What the value is calculated from, or why there is none. */
  detail: string;
}

const BAND_WORDS: Record<Band, string> = { elite: 'Elite', high: 'High', medium: 'Medium', low: 'Low' };

/** Says what the band rates: a bare "Low" beside a failure rate reads as good news. */
export function bandLabel(band: Band): string {
  return `${BAND_WORDS[band]} performance`;
}

/** A link by SHA is the usual one, and needs no words. */
export const LINK_WORDS: Record<Link, string | null> = {
  sha: null,
  tag: 'linked by a tag or version',
  copy: 'linked by a cherry-picked or rebased copy',
  pullRequestHead: "linked by a pull request's head commit",
  manifest: 'linked by a deployment manifest',
};

/** A caveat with all the metrics that it concerns. */
export type Footnote = Omit<Caveat, 'metric'> & { metrics: MetricName[] };

export function footnotesOf(caveats: Caveat[]): Footnote[] {
  const byText = new Map<string, Footnote>();
  for (const { metric, code, text } of caveats) {
    byText.set(text, { code, text, metrics: [...(byText.get(text)?.metrics ?? []), metric] });
  }
  return [...byText.values()];
}

/** Each metric's title, and how its headline value is written. */
export const METRIC_WORDS: Record<MetricName, { title: string; format: (value: number) => string }> = {
  deploymentFrequency: { title: 'Deployment frequency', format: (value) => `${readableNumber(value)} a week` },
  leadTime: { title: 'Lead time', format: readableDuration },
  changeFailureRate: { title: 'Change failure rate', format: readableRate },
  recoveryTime: { title: 'Recovery time', format: readableDuration },
  reworkRate: { title: 'Rework rate', format: readableRate },
};

export type Verdict = 'better' | 'worse' | 'same';

/** Null unless both values are known. Values that are written the same count as equal. */
export function verdictOf(metric: MetricName, value: number | null, previous: number | null): Verdict | null {
  if (value === null || previous === null) return null;
  const { format } = METRIC_WORDS[metric];
  if (value === previous || format(value) === format(previous)) return 'same';
  return value > previous === (metric === 'deploymentFrequency') ? 'better' : 'worse';
}

export function headlinesOf(metrics: Omit<DoraMetrics, 'window'> & Partial<DoraMetrics>): Headline[] {
  const {
    deploymentFrequency: frequency,
    leadTime,
    changeFailureRate: failures,
    recoveryTime: recovery,
    reworkRate: rework,
  } = metrics;
  const headline = (metric: Headline['metric'], value: number | null, basis: string): Headline => {
    const block = metrics[metric];
    const { title, format } = METRIC_WORDS[metric];
    return {
      metric,
      title,
      value,
      text: value === null ? null : format(value),
      band: 'band' in block ? block.band : null,
      detail: block.reason ?? basis,
    };
  };
  const deployments = counted(frequency.deployments, 'deployment');
  const tail = `90% within ${readableDuration(leadTime.p90Seconds ?? 0)}`;
  const untimed = recovery.untimed > 0 ? `${recovery.untimed} more at an unknown time, ` : '';
  return [
    headline('deploymentFrequency', frequency.perWeek, `${deployments} on ${counted(frequency.deploymentDays, 'day')}`),
    headline('leadTime', leadTime.p50Seconds, `median of ${counted(leadTime.changes, 'change')}, ${tail}`),
    headline('changeFailureRate', failures.rate, `${failures.failedDeployments} of ${deployments} failed`),
    headline(
      'recoveryTime',
      recovery.p50Seconds,
      `median of ${recovery.recovered} recovered, ${untimed}${recovery.open} still open`,
    ),
    headline('reworkRate', rework.rate, `${rework.reworkDeployments} of ${deployments} fixed an earlier one`),
  ];
}

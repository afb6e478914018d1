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

export function headlinesOf(metrics: DoraMetrics): Headline[] {
  const {
    deploymentFrequency: frequency,
    leadTime,
    changeFailureRate: failures,
    recoveryTime: recovery,
    reworkRate: rework,
  } = metrics;
  const headline = (
    metric: Headline['metric'],
    title: string,
    value: number | null,
    format: (value: number) => string,
    basis: string,
  ): Headline => {
    const block = metrics[metric];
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
  const perWeek = (value: number): string => `${readableNumber(value)} a week`;
  const tail = `90% within ${readableDuration(leadTime.p90Seconds ?? 0)}`;
  const untimed = recovery.untimed > 0 ? `${recovery.untimed} more at an unknown time, ` : '';
  return [
    headline(
      'deploymentFrequency',
      'Deployment frequency',
      frequency.perWeek,
      perWeek,
      `${deployments} on ${counted(frequency.deploymentDays, 'day')}`,
    ),
    headline(
      'leadTime',
      'Lead time',
      leadTime.p50Seconds,
      readableDuration,
      `median of ${counted(leadTime.changes, 'change')}, ${tail}`,
    ),
    headline(
      'changeFailureRate',
      'Change failure rate',
      failures.rate,
      readableRate,
      `${failures.failedDeployments} of ${deployments} failed`,
    ),
    headline(
      'recoveryTime',
      'Recovery time',
      recovery.p50Seconds,
      readableDuration,
      `median of ${recovery.recovered} recovered, ${untimed}${recovery.open} still open`,
    ),
    headline(
      'reworkRate',
      'Rework rate',
      rework.rate,
      readableRate,
      `${rework.reworkDeployments} of ${deployments} fixed an earlier one`,
    ),
  ];
}

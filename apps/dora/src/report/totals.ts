import { METRIC_NAMES, verdictOf, type MetricChange, type MetricName, type MetricTotal } from '@leadline/contracts';
import { NONE } from '../results/months';
import { concatenated, type Columns } from './columns';
import type { Values } from './metrics';
import { Sample } from './percentiles';
import type { Timeline } from './timeline';
import { weeksOf, type Span } from './window';

export type MetricChanges = Record<MetricName, MetricChange>;

function byMetric<Value>(of: (metric: MetricName) => Value): Record<MetricName, Value> {
  return Object.fromEntries(METRIC_NAMES.map((metric) => [metric, of(metric)])) as Record<MetricName, Value>;
}

function changeOf(value: number | null, previous: number | null): MetricChange {
  if (value === null || previous === null) return { value, previous, difference: null, relative: null };
  const difference = value - previous;
  return { value, previous, difference, relative: previous === 0 ? null : difference / previous };
}

export function changesOf(now: Values, before: Values): MetricChanges {
  return byMetric((metric) => changeOf(now[metric], before[metric]));
}

/** One number for each row of many projects. A row that several have counts once, with its highest number. */
class Pool {
  private readonly own: Uint32Array[] = [];
  private readonly shared = new Map<number, number>();

  /** `rows` have hashes if another project may have some of them too. */
  add<Field extends string>(rows: Columns<Field>, numbers: Uint32Array): void {
    const { hashes, times } = rows;
    if (!hashes) return void this.own.push(numbers.slice());
    for (let row = 0; row < hashes.length; row++) {
      // The hash and the time together fill the 53 bits of a number. A change that two deployments ship stays two rows.
      const identity = (hashes[row] ?? 0) * 2 ** 21 + ((times[row] ?? 0) % 2 ** 21);
      this.shared.set(identity, Math.max(this.shared.get(identity) ?? 0, numbers[row] ?? 0));
    }
  }

  numbers(): Uint32Array {
    return concatenated([...this.own, Uint32Array.from(this.shared.values())]);
  }
}

/** The metrics of one span over many projects' rows: never an average of their medians or rates. */
export class Totals {
  private readonly pools = byMetric(() => new Pool());
  private isDeploying = false;

  constructor(private readonly span: Span) {}

  /** A project whose rate is unknown adds no deployments to it, or it would pass for one without failures. */
  add(timeline: Timeline, values: Values): void {
    const { pools } = this;
    const [deployments, changes] = [timeline.deployments.within(this.span), timeline.changes.within(this.span)];
    const failed = deployments.column('failed');
    this.isDeploying ||= values.deploymentFrequency !== null;
    pools.deploymentFrequency.add(deployments, failed);
    pools.leadTime.add(changes, changes.column('leadTimeSeconds'));
    if (values.changeFailureRate !== null) pools.changeFailureRate.add(deployments, failed);
    if (values.reworkRate !== null) pools.reworkRate.add(deployments, deployments.column('rework'));
    // 0 where it did not fail, so that another project's failure wins. One that is still open wins over all.
    const recoveries = deployments
      .column('recoverySeconds')
      .map((seconds, row) => (failed[row] ? Math.min(seconds + 1, NONE) : 0));
    pools.recoveryTime.add(deployments, recoveries);
  }

  of(metric: MetricName): Pick<MetricTotal, 'value' | 'rows'> {
    const numbers = this.pools[metric].numbers();
    const rows = numbers.length;
    if (metric === 'deploymentFrequency') return { rows, value: this.isDeploying ? rows / weeksOf(this.span) : null };
    if (metric === 'changeFailureRate' || metric === 'reworkRate') {
      return { rows, value: rows > 0 ? numbers.reduce((sum, flag) => sum + flag, 0) / rows : null };
    }
    const sample = new Sample(
      metric === 'leadTime' ? numbers : numbers.map((one) => (one === 0 || one === NONE ? NONE : one - 1)),
    );
    return { rows: sample.size, value: sample.median };
  }
}

export function totalsOf(now: Totals, before: Totals, projects: MetricChanges[]): Record<MetricName, MetricTotal> {
  return byMetric((metric) => {
    const { value, rows } = now.of(metric);
    const measured = projects.map((changes) => changes[metric]).filter((change) => change.value !== null);
    const verdicts = measured.map((change) => verdictOf(metric, change.value, change.previous));
    return {
      ...changeOf(value, before.of(metric).value),
      rows,
      projects: measured.length,
      better: verdicts.filter((verdict) => verdict === 'better').length,
      worse: verdicts.filter((verdict) => verdict === 'worse').length,
    };
  });
}

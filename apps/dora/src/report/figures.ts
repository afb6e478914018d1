import type { Stages } from '@leadline/contracts';
import type { DaysOf } from './days';
import { Sample, type Percentiles } from './percentiles';
import type { Timeline } from './timeline';
import type { Span } from './window';

/** What the deployments and changes of one span add up to. */
export interface Figures {
  deployments: number;
  /** The ISO dates that had a deployment. */
  days: string[];
  baselines: number;
  failed: number;
  recovered: number;
  untimed: number;
  recovery: Percentiles | null;
  rework: number;
  changes: number;
  leadTime: Percentiles | null;
  stages: Stages | null;
}

/** What a whole window's metrics need beyond its figures. */
export interface Details extends Pick<Timeline, 'evidence' | 'firstDeployedAt'> {
  /** The last deployment before the span's end. */
  lastDeployedAt: Date | null;
}

function countOf(column: Uint32Array, value: number): number {
  let count = 0;
  for (let at = column.indexOf(value); at >= 0; at = column.indexOf(value, at + 1)) count++;
  return count;
}

/** A change has all its stages or none. */
function stagesOf(changes: Timeline['changes']): Stages | null {
  const coding = new Sample(changes.column('codingSeconds'));
  if (coding.size === 0) return null;
  const median = (stage: keyof Stages): number => new Sample(changes.column(stage)).percentile(50);
  return {
    codingSeconds: coding.percentile(50),
    waitingForReviewSeconds: median('waitingForReviewSeconds'),
    reviewSeconds: median('reviewSeconds'),
    waitingForDeploymentSeconds: median('waitingForDeploymentSeconds'),
  };
}

/** Without `daysOf` it leaves out the days and the stages, which no headline value needs. */
export function figuresOf(timeline: Timeline, span: Span, daysOf?: DaysOf): Figures {
  const [deployments, changes] = [timeline.deployments.within(span), timeline.changes.within(span)];
  const recoveries = new Sample(deployments.column('recoverySeconds'));
  return {
    deployments: deployments.length,
    days: daysOf?.(deployments.times) ?? [],
    baselines: countOf(deployments.column('baseline'), 1),
    failed: countOf(deployments.column('failed'), 1),
    recovered: recoveries.size,
    untimed: countOf(deployments.column('untimed'), 1),
    recovery: recoveries.percentiles,
    rework: countOf(deployments.column('rework'), 1),
    changes: changes.length,
    leadTime: new Sample(changes.column('leadTimeSeconds')).percentiles,
    stages: daysOf ? stagesOf(changes) : null,
  };
}

export function detailsOf(timeline: Timeline, span: Span): Details {
  const { evidence, deployments, firstDeployedAt, earlierDeployedAt } = timeline;
  const last = deployments.times[deployments.countBefore(span.to) - 1];
  return {
    evidence,
    firstDeployedAt,
    lastDeployedAt: last === undefined ? earlierDeployedAt : new Date(last),
  };
}

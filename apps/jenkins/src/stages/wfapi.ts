/** `wfapi` gives a flat list of stages and marks few skipped ones. This infers nesting and skips from their times. */
import { resultOf, type Stage } from '../builds/schema';

/** Entering, leaving or skipping a stage takes less than this, and any real deployment takes more. */
const INSTANT_MS = 1000;

interface Span {
  stage: Stage;
  start: number;
  end: number;
  parent?: Span;
  children: Span[];
}

const isInstant = ({ durationMs }: Stage): boolean => (durationMs ?? 0) < INSTANT_MS;
const hasFailed = (stage: Stage): boolean => resultOf(stage) === 'FAILURE';
/** Such as `Declarative: Post Actions`. It is never nested, and never skipped. */
const isGenerated = ({ name }: Stage): boolean => name.startsWith('Declarative: ');

/**
 * A declarative Pipeline passes through the stages that it skips in an instant. After a failure they read as failed,
 * or as successful if they have nested stages. With `skipStagesAfterUnstable` all the rest read as successful.
 */
export function markSkipped(stages: Stage[], isUnstable: boolean): Stage[] {
  const lastWorking = stages.findLastIndex((stage) => !isInstant(stage) && !isGenerated(stage));
  return stages.map((stage, index) => {
    const earlier = stages.slice(0, index);
    const afterFailure = earlier.some(hasFailed);
    const afterFailedOrUnstable = afterFailure || isUnstable || earlier.some(({ status }) => status === 'UNSTABLE');
    const isSkipped = hasFailed(stage)
      ? afterFailure
      : stage.status === 'SUCCESS' && afterFailedOrUnstable && index > lastWorking;
    return isSkipped && isInstant(stage) ? { ...stage, status: 'NOT_EXECUTED' } : stage;
  });
}

/**
 * Nests stages under their parents. A parent's last sequential child looks the same as the stage after the parent. So a
 * deploying parent gets all following stages, and any other parent only those that are certainly its children.
 */
export function nest(stages: Stage[], deploys: (name: string) => boolean): Stage[] {
  const spans = stages.flatMap((stage): Span[] => {
    const start = Date.parse(stage.startedAt ?? '');
    return stage.startedAt ? [{ stage, start, end: start + (stage.durationMs ?? 0), children: [] }] : [];
  });
  const parentOfFirst = findFirstChildren(spans);
  for (const [index, span] of spans.entries()) {
    if (isGenerated(span.stage)) continue;
    span.parent = parentOfFirst.get(span) ?? parentOfLater(span, spans.slice(0, index), deploys);
    span.parent?.children.push(span);
  }
  const treeOf = ({ stage, children }: Span): Stage => ({ ...stage, children: children.map(treeOf) });
  return [...stages.filter(({ startedAt }) => !startedAt), ...spans.filter(({ parent }) => !parent).map(treeOf)];
}

/**
 * A parent is reported as successful and ends in the millisecond in which its first child starts, whereas siblings have
 * a small gap. If the clock is too coarse to show gaps, two of the three signs of a parent are required.
 */
function findFirstChildren(spans: Span[]): Map<Span, Span> {
  const showsGaps = spans.some(({ start }, index) => {
    const gap = start - (spans[index - 1]?.end ?? start);
    return gap > 0 && gap < INSTANT_MS;
  });
  const parents = new Map<Span, Span>();
  for (const [index, span] of spans.entries()) {
    const later = spans.slice(index + 1).filter((other) => !parents.has(other) && !isGenerated(other.stage));
    const [next, second] = later;
    if (!next || resultOf(span.stage) !== 'SUCCESS' || isGenerated(span.stage)) continue;
    const adjoining = later.find(({ start }) => start === span.end);
    const forks = second && next.start >= span.end && second.start < next.end;
    const signs = [adjoining, isInstant(span.stage), forks].filter(Boolean);
    if (signs.length >= 2 || (adjoining && showsGaps)) parents.set(adjoining ?? next, span);
  }
  return parents;
}

/** A stage that is not a first child is either parallel to the previous stage, or follows the last one that ended. */
function parentOfLater({ start }: Span, earlier: Span[], deploys: (name: string) => boolean): Span | undefined {
  const previous = earlier.at(-1);
  const ended = earlier
    .filter(({ end, children }) => end <= start && children.length === 0)
    .sort((one, other) => one.end - other.end)
    .at(-1);
  if (previous && previous.end > start && (ended?.end ?? 0) <= previous.start) return previous.parent;
  let parent = ended?.parent;
  while (parent && isParallel(parent)) parent = parent.parent;
  const isInBranch = earlier.some(({ end }) => end > start);
  return isInBranch || isDeploying(parent, deploys) ? parent : undefined;
}

function isParallel({ children: [first, second] }: Span): boolean {
  return first !== undefined && second !== undefined && second.start < first.end;
}

function isDeploying(span: Span | undefined, deploys: (name: string) => boolean): boolean {
  return span !== undefined && (deploys(span.stage.name) || isDeploying(span.parent, deploys));
}

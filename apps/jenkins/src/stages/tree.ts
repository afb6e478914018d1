import { isRunning, resultOf, type Build, type Stage } from '../builds/schema';
import { markSkipped, nest } from './wfapi';

/** A stage whose status and duration take its children into account. */
export interface StageNode extends Stage {
  /** The names of the stages that it is in, and then its own. */
  path: string[];
  children: StageNode[];
}

/** Builds the same tree from either plugin's data. `deploys` tests a stage's name against `deploymentPattern`. */
export function stageTreeOf({ stages, building, result }: Build, deploys: (name: string) => boolean): StageNode[] {
  const listed = stages ?? [];
  const isFlat = !listed.some(({ children }) => children);
  const tree = isFlat ? nest(markSkipped(listed, result === 'UNSTABLE'), deploys) : listed;
  const nodeOf = (stage: Stage, parents: string[]): StageNode => {
    const path = [...parents, stage.name];
    const children = (stage.children ?? []).map((child) => nodeOf(child, path));
    const status = isRunning(stage) && !building ? 'UNKNOWN' : stage.status;
    const node = { ...stage, status, path, children };
    return children.length > 0 ? { ...node, status: statusOf(node), durationMs: durationOf(node) } : node;
  };
  return tree.map((stage) => nodeOf(stage, []));
}

/** These stages and all in them, each before its children. */
export function flattened<Node extends { children?: Node[] }>(stages: Node[]): Node[] {
  return stages.flatMap((stage) => [stage, ...flattened(stage.children ?? [])]);
}

/** Both plugins can report a parent as successful although a child failed, or none ran. */
function statusOf(parent: StageNode): string {
  if (resultOf(parent) !== 'SUCCESS') return parent.status;
  // `retry` runs a stage again under the same name.
  const latest = [...new Map(parent.children.map((child) => [child.name, child])).values()];
  const worst =
    latest.find(isRunning) ??
    latest.find((child) => resultOf(child) === 'FAILURE') ??
    latest.find(({ status }) => status === 'UNKNOWN');
  return worst?.status ?? (latest.some(resultOf) ? parent.status : 'NOT_EXECUTED');
}

function durationOf(parent: StageNode): number | null {
  const ends = [parent, ...parent.children.filter(resultOf)].flatMap(({ startedAt, durationMs }) =>
    startedAt !== null && durationMs !== null ? Date.parse(startedAt) + durationMs : [],
  );
  return parent.startedAt !== null && ends.length > 0 ? Math.max(...ends) - Date.parse(parent.startedAt) : null;
}

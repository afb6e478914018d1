import type { TagComparison } from '@leadline/contracts';
import type { Lake, TagDiff } from '@leadline/lake';
import type { TaskContext } from '@leadline/plugin-sdk';
import { loadGraph, type CommitGraph } from '../graph/commit-graph';
import { tagPairs } from './tag-pairs';

export async function compareTags(lake: Lake, task: TaskContext, repoId: string, rule: TagComparison): Promise<void> {
  const pairs = tagPairs(await lake.history.tags(repoId), rule);
  if (pairs.length === 0) {
    task.warn(`Nothing to compare: fewer than two tags of ${repoId} match tagsPattern`);
    return lake.tagDiffs.replace(repoId, []);
  }
  const graph = await loadGraph(lake, task, [repoId]);

  function* diffs(): Generator<TagDiff> {
    for (const [index, { newer, older }] of pairs.entries()) {
      task.signal.throwIfAborted();
      const [from, to] = [graph.find(older.commitSha), graph.find(newer.commitSha)];
      if (from === undefined || to === undefined)
        task.warn(`${older.name}..${newer.name}: a tag is of no known commit`);
      else yield { newer, older, commitShas: commitsBetween(graph, from, to) };
      task.progress(index + 1, pairs.length);
    }
  }
  await lake.tagDiffs.replace(repoId, diffs());
}

/** What `git rev-list older..newer` lists. */
export function commitsBetween(graph: CommitGraph, older: number, newer: number): string[] {
  const seen = new Uint8Array(graph.size);
  const enterOnce = (node: number): boolean => {
    if (seen[node]) return false;
    seen[node] = 1;
    return true;
  };
  const shas: string[] = [];
  graph.walk(older, enterOnce);
  graph.walk(newer, enterOnce, (node) => shas.push(graph.shaOf(node)));
  return shas;
}

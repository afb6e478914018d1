import fc from 'fast-check';
import { graphOf } from '../graph/graph.fixture';
import { commitsBetween } from '../tags/compare-tags';
import { findReplacements, rollbacksAmong } from './rollbacks';
import { traceDeployments } from './trace-deployments';

/** With each of `commitShas` as a commit if the graph has it. */
function deploymentsIn(graph, list) {
  const defaults = { cicdScopeId: 'ci', origin: 'RECORD', originalEnvironment: 'prod' };
  return list.map(({ commitShas, source = null, ...deployment }, index) => {
    const isHeld = (sha) => graph.find(sha) !== undefined;
    const commits = commitShas.filter(isHeld).map((sha) => ({ sha, source, repoIds: graph.reposOf(graph.find(sha)) }));
    const unknown = commitShas.filter((sha) => !isHeld(sha)).map((name) => ({ name, source }));
    return { ...defaults, id: `d${index}`, commits, unknown, ...deployment };
  });
}

const rollbacksIn = async (graph, all) => rollbacksAmong(await findReplacements(all), graph);

const bySha = (commits) => Object.fromEntries(Array.from(commits, ({ commitSha, ...rest }) => [commitSha, rest]));

it('gives each repository a baseline, and a mirror none of its own', async () => {
  const repos = { a: ['app'], b: ['app', 'mirror'], x: ['api'] };
  const graph = graphOf({ a: [], b: ['a'], x: [] }, (sha) => repos[sha]);
  const { commits } = await traceDeployments(
    graph,
    deploymentsIn(graph, [{ commitShas: ['a'] }, { commitShas: ['b', 'x'] }]),
  );
  expect(bySha(commits)).toEqual({
    a: { deploymentId: 'd0', inBaseline: true },
    b: { deploymentId: 'd1', inBaseline: false },
    x: { deploymentId: 'd1', inBaseline: true },
  });
});

it('takes the history of an unrelated repository for a baseline, but not what is built on it later', async () => {
  const graph = graphOf({ a: [], b: ['a'], x: [], y: ['x'], merge: ['b', 'y'], z: ['y'], again: ['merge', 'z'] });
  const all = deploymentsIn(
    graph,
    ['a', 'merge', 'again'].map((sha) => ({ commitShas: [sha] })),
  );
  const { commits } = await traceDeployments(graph, all);
  expect([...commits].filter(({ inBaseline }) => inBaseline).map(({ commitSha }) => commitSha)).toEqual([
    'a',
    'x',
    'y',
  ]);
});

it.each([
  ['a second, older checkout of one repository', 'a+b c+a', []],
  ['an ancestor, and then its descendant again', 'c a c', ['d0']],
  ['the tip of a release branch again, and then main once more', 'release c release c', ['d1']],
  ['a release branch for the first time', 'c release', []],
  ['a version that git does not know', '1.0 1.1 1.0 1.1', ['d1']],
  ['a lost commit again', 'dead1 c dead1', ['d1']],
  ['branches by name alone', 'main hotfix main', []],
  ['branches with a number', 'fix/shop-1 fix/shop-2 fix/shop-1', []],
  ['one version in two spellings', 'v2.0.0 2.0.0 v2.0.0', []],
  ['one lost commit in full and shortened', 'abc1234def ABC1234 abc1234def', []],
  ['an earlier build', '202601050900 202601051000 202601050900', ['d1']],
  ["a chart's version beside a commit", 'a+1.0 b+1.1 c+1.0', []],
  ['one service again after another', 'cart@1.0 search@7.0 cart@1.0', []],
])('on deploying %s (%s), rolls back %j', async (_, written, expected) => {
  const graph = graphOf({ a: [], b: ['a'], c: ['b'], release: ['a'] });
  const list = written.split(' ').map((text) => {
    const [names, source] = text.split('@').reverse();
    return { commitShas: names.split('+'), source };
  });
  const rollbacks = await rollbacksIn(graph, deploymentsIn(graph, list));
  expect(rollbacks.map(({ rolledBackId }) => rolledBackId)).toEqual(expected);
});

describe('against a slow and obvious model', () => {
  const histories = fc
    .array(fc.array(fc.nat(), { maxLength: 3 }), { minLength: 1, maxLength: 25, size: 'max' })
    .map((picks) => picks.map((own, n) => [`c${n}.`, n === 0 ? [] : own.map((pick) => `c${pick % n}.`)]))
    .chain((commits) => fc.shuffledSubarray(commits, { minLength: commits.length }))
    .map(Object.fromEntries);
  const deploymentsOf = (history) =>
    fc.array(
      fc.record({
        commitShas: fc.tuple(fc.constantFrom(...Object.keys(history), 'unknown1')),
        cicdScopeId: fc.constantFrom('ci', 'ci', 'other'),
        originalEnvironment: fc.constantFrom('eu', 'eu', 'us'),
        origin: fc.constantFrom('RECORD', 'JOB', 'TAG'),
      }),
      { maxLength: 15, size: 'max' },
    );
  const cases = histories.chain((history) => fc.tuple(fc.constant(history), deploymentsOf(history)));

  function reachable(history, sha) {
    const found = new Set([sha]);
    for (const commit of found) history[commit].forEach((parent) => found.add(parent));
    return [...found];
  }

  it('finds the same shipments, rollbacks and diffs', async () => {
    const agrees = async ([history, list]) => {
      const graph = graphOf(history);
      const all = deploymentsIn(graph, list).map((it, index) => ({ ...it, sha: list[index].commitShas[0] }));
      const known = all.filter(({ sha }) => sha in history);
      const holds = (deployment, sha) => deployment.sha in history && reachable(history, deployment.sha).includes(sha);
      const shipped = Object.keys(history).flatMap((commitSha) => {
        const first = known.find((deployment) => holds(deployment, commitSha));
        const earlier = known.slice(0, known.indexOf(first));
        const buildsOnDeployed = reachable(history, commitSha).some((sha) => earlier.some((it) => holds(it, sha)));
        return first ? { commitSha, deploymentId: first.id, inBaseline: !buildsOnDeployed } : [];
      });
      const rollbacks = all
        .filter(({ origin }) => origin !== 'TAG')
        .flatMap((it, index, untagged) => {
          const before = untagged
            .slice(0, index)
            .filter(
              (other) => other.cicdScopeId === it.cicdScopeId && other.originalEnvironment === it.originalEnvironment,
            );
          const previous = before.at(-1);
          if (!previous || previous.sha === it.sha) return [];
          const firstLive = ({ sha }) => [...before, it].findIndex((other) => other.sha === sha);
          const returns = firstLive(it) < firstLive(previous) && !holds(it, previous.sha);
          return holds(previous, it.sha) || returns ? { deploymentId: it.id, rolledBackId: previous.id } : [];
        });

      expect(bySha((await traceDeployments(graph, all)).commits)).toEqual(bySha(shipped));
      expect(await rollbacksIn(graph, all)).toEqual(rollbacks);

      const [older, newer = older] = Object.keys(history);
      const between = reachable(history, newer).filter((sha) => !holds({ sha: older }, sha));
      expect(commitsBetween(graph, graph.find(older), graph.find(newer)).sort()).toEqual(between.sort());
    };
    await fc.assert(fc.asyncProperty(cases, agrees), { seed: 20260105, numRuns: 300 });
  });
});

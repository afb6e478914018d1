import { COMMON_PREFIX } from './repository.fixture';

const tie = (times) => new Set(times).size < times.length;

/** Whether a history holds each feature where it affects a result, so that agreeing on it proves something. */
export function featuresOf(model) {
  const { settings, arrivals, deployments, commits, incidents } = model;
  const changes = model.changes();
  const outcomes = model.outcomes();
  const failures = model.failures();
  const isChange = (key) => changes.some((change) => change.key === key);
  const shipped = model.requests.filter(
    (one) => model.countsRequests(one.repository) && model.newIn(model.landing(one)),
  );
  const measured = shipped.filter(({ key }) => isChange(`#${key}`));
  const shas = arrivals.flatMap((arrival) => arrival.shas);
  const has = (signal) => settings.failureSignals.includes(signal);
  const fails = (signal) => failures.some((failure) => failure.signal === signal);
  const undoings = model.undoings.filter(({ revert, original }) => {
    return has('reverts') && model.shippedBy(original)?.finished < model.shippedBy(revert)?.finished;
  });
  const isDeployed = (commit, deployment) => deployment.arrivals.includes(model.firstArrival(commit));
  const shipsByProxy = (commit) => model.newIn(commit) && !isDeployed(commit, model.newIn(commit));
  const styles = ['merge', 'squash', 'rebase', 'fast-forward'];

  return {
    ...Object.fromEntries(styles.map((style) => [`a ${style}`, measured.some((one) => one.style === style)])),
    'a stacked request that ships by proxy': measured.some(
      (one) => one.role === 'stacked' && shipsByProxy(model.landing(one)),
    ),
    'a release that only carries': shipped.some(
      (one) => one.role === 'release' && one.lists.length > 0 && model.ownCommits(one).length === 0,
    ),
    'a request that ships before it merges': measured.some(
      (one) => model.newIn(model.landing(one)).finished < one.merged,
    ),
    'four stages': changes.some(({ stages }) => stages?.every((hours) => hours > 0)),
    'a commit as a change': changes.some(({ stages }) => !stages),
    'a cherry-pick that ships first': model.named(commits.flatMap(({ picks }) => picks)).some(shipsByProxy),
    'a bot left out': !settings.includeBots && shipped.some(({ author }) => author.endsWith('[bot]')),
    'a bot counted': measured.some(({ author }) => author.endsWith('[bot]')),
    'an author left out':
      settings.excludeAuthors === '^Contractor$' && shipped.some(({ author }) => author === 'Contractor'),
    'a label left out': shipped.some(({ labels }) => labels.some((label) => settings.excludeLabels.includes(label))),
    'two repositories at once': arrivals.some((arrival) => model.named(arrival.shas).length === 2),
    'several environments': ['eu', 'us', 'tag'].every((name) => arrivals.some(({ target }) => target === name)),
    'a short SHA': model.named(shas.filter((sha) => sha.length < 40)).length > 0,
    'an ambiguous SHA': shas.includes(COMMON_PREFIX),
    'an unknown SHA': shas.some((sha) => !sha.startsWith(COMMON_PREFIX)),
    'deployments that tie': tie(deployments.map(({ finished }) => finished)),
    'merges that tie': tie(measured.map(({ merged }) => merged)),
    'a rollback': fails('rollbacks'),
    'a revert by git': fails('reverts') && undoings.some(({ revert }) => revert.reverts.length > 0),
    'a revert by a forge':
      fails('reverts') && undoings.some(({ revert }) => revert.reverts.length === 0 && !revert.says),
    'a revert by its subject': fails('reverts') && undoings.some(({ revert }) => revert.says?.subject),
    'a revert by a number': fails('reverts') && undoings.some(({ revert }) => revert.says?.number),
    'a possible failure': outcomes.some(({ possibleFailures }) => possibleFailures > 0),
    'a revert of a revert': undoings.some(({ original }) => model.isRevert(original)),
    'a signal too late':
      has('rollbacks') && model.rollbacks().some(({ failed, by }) => !model.isInWindow(failed, by.finished)),
    'a signal at the edge of the window': failures.some(
      ({ failed, by }) => by && by.finished - failed.finished === settings.failureWindowDays * 24,
    ),
    'a signal switched off': !has('rollbacks') && model.rollbacks().length > 0,
    'a named incident':
      has('incidents') &&
      incidents.some((one) => one.names && model.blamed(one) !== model.blamed({ ...one, names: null })),
    'an unnamed incident': has('incidents') && incidents.some((one) => !one.names && model.blamed(one)),
    'an open failure': outcomes.some(({ failed, recovery }) => failed && recovery === null),
    'a failure by two signals': outcomes.some(({ signals }) => signals.length > 1),
    'a failure by a hotfix': fails('hotfixes'),
    'a hotfix that another signal explains':
      has('hotfixes') &&
      model
        .hotfixes()
        .some(
          ({ failed, by }) => failed && model.isInWindow(failed, by.finished) && !failures.some((one) => one.by === by),
        ),
    'an incident that names a commit': has('incidents') && incidents.some((one) => one.commit && model.blamed(one)),
    'an incident with an unknown cause': model.blames().some(({ unknownCause }) => unknownCause),
    'an incident that began before it was filed':
      has('incidents') && incidents.some((one) => model.blamed(one) !== model.blamed({ ...one, started: null })),
    'a run to several regions': settings.deploymentUnit === 'run' && deployments.length < arrivals.length,
    'a commit to several regions': deployments.some((one) => new Set(one.arrivals.map(({ run }) => run)).size > 1),
    'a rollback to no ancestor': model.rolledBack.some(({ failed, arrival }) =>
      model.deployed(failed).every((tip) => !model.deployed(arrival).some((commit) => model.ancestry(tip).has(commit))),
    ),
    'a version': shas.some((name) => name.includes('.')),
    'a request that ships with its head': measured.some(
      (one) =>
        shipsByProxy(model.landing(one)) &&
        model.newIn(model.landing(one)).arrivals.some((it) => model.headed(it).includes(one)),
    ),
    'a commit that ships by a manifest': commits.some(
      ({ pins }) =>
        pins &&
        model.newIn(model.find(pins))?.arrivals.some((it) => model.named(it.shas).some((one) => one.pins === pins)),
    ),
    'copies that ship apart': commits.some(
      (commit) =>
        commit.picks.length === 0 &&
        isChange(commit.sha) &&
        model.copies(commit).some((copy) => model.firstArrival(copy) && shipsByProxy(copy)),
    ),
    'a backport that only carries': shipped.some((one) => one.role === 'backport' && !model.bringsWork(one)),
    "a release with only a bot's commits": shipped.some(
      (one) => model.ownCommits(one).length > 0 && !model.bringsWork(one),
    ),
    'imported history': measured.some((one) => model.ownCommits(one).some((commit) => model.isImportedBy(one, commit))),
  };
}

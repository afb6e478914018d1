import { DAY, HOUR, MINUTE, partWay, valueAt, wholeSeconds, type Period } from '../calendar';
import type { RecoveryMethod } from '../teams';
import { titleFor } from '../wording';
import type { Deployment, SimulationContext, Ticket } from './model';
import type { Production } from './production';
import { hotfixOf, revertOf } from './proposals';
import type { Trunk } from './trunk';

/** Keeps every fix within the week in which it still marks the deployment as failed. */
const LONGEST_REPAIR = 6 * DAY;

/** Makes some of a team's deployments fail, and simulates their recovery. */
export class Failures {
  readonly incidents: Ticket[] = [];
  private count = 0;
  /** Accumulates until the next failure, so that even a few deployments have about the team's failure rate. */
  private risk = 0;

  constructor(
    private readonly trunk: Trunk,
    private readonly production: Production,
    private readonly context: SimulationContext,
  ) {}

  /** Decides whether a deployment fails, and returns the time at which the team can deploy again. */
  afterDeployment(deployment: Deployment, previous: Deployment): number {
    const { team, year, random } = this.context;
    this.risk += valueAt(team.habits.failureRate, deployment.finishedAt, year) * random.between(0, 2);
    if (this.risk < 1) return deployment.finishedAt;
    this.risk -= 1;
    return this.fail(deployment, previous);
  }

  private fail(broken: Deployment, previous: Deployment): number {
    const { team, year, random } = this.context;
    const { recoveryMethods, repairHours } = team.habits;
    const method = recoveryMethods[this.count++ % recoveryMethods.length] ?? recoveryMethods[0];
    const subject = random.pick(team.subjects);
    const length = Math.min(random.around(valueAt(repairHours, broken.finishedAt, year)) * HOUR, LONGEST_REPAIR);
    const repair = { start: broken.finishedAt, end: broken.finishedAt + wholeSeconds(length) };
    const fixedAt = this.recover(method, { broken, previous, subject, repair });

    // Half of the failures that Leadline can detect otherwise get no incident. In plain git, a hotfix is not
    // detectable.
    const isDetectable = method !== 'configChange' && (method !== 'hotfix' || team.tools.code !== 'git');
    const hasIncident = !isDetectable || random.chance(0.5);
    const knownAt = hasIncident ? partWay(repair, random.between(0.1, 0.3)) : fixedAt;
    const closedAt = hasIncident ? fixedAt + wholeSeconds(random.around(8 * MINUTE)) : fixedAt;
    if (knownAt > year.end) return fixedAt;

    const recoveredAt = closedAt <= year.end ? closedAt : null;
    broken.failure = { recoveredAt };
    if (hasIncident) {
      const title = titleFor('incident', subject, random);
      this.incidents.push({ kind: 'incident', title, subject, openedAt: knownAt, resolvedAt: recoveredAt });
    }
    return fixedAt;
  }

  private recover(method: RecoveryMethod, { broken, previous, subject, repair }: Outage): number {
    if (method === 'configChange') return repair.end;
    if (method === 'rollback') return this.production.rollBack(previous, repair.end).finishedAt;
    const culprit = method === 'revert' ? broken.changes.at(-1) : undefined;
    this.trunk.propose([culprit ? revertOf(culprit, repair, this.context) : hotfixOf(subject, repair, this.context)]);
    return this.production.release(repair.end).finishedAt;
  }
}

interface Outage {
  broken: Deployment;
  previous: Deployment;
  subject: string;
  repair: Period;
}

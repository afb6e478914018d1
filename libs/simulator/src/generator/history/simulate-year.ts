import { afterWorking, HOURS_A_DAY, valueAt, workdaysOf, yearUpTo } from '../calendar';
import { Random } from '../random';
import type { Team } from '../teams';
import { titleFor } from '../wording';
import { Failures } from './failures';
import type { SimulationContext, TeamHistory, Ticket } from './model';
import { Production } from './production';
import { plannedChanges } from './proposals';
import { Trunk } from './trunk';

/** Simulates a team's year up to `end`. Each team has its own random sequence, so adding a team changes no other. */
export function simulateYear(team: Team, seed: number, end: Date): TeamHistory {
  const year = yearUpTo(end);
  const random = new Random(`${seed}/${team.name}`);
  const context = { team, year, random };
  const trunk = new Trunk(context);
  const production = new Production(trunk, context);
  const failures = new Failures(trunk, production, context);

  trunk.propose(plannedChanges(context));
  let freeAt = year.start;
  for (let mergeAt = trunk.nextMergeAt(); mergeAt !== undefined; mergeAt = trunk.nextMergeAt()) {
    const wait = random.around(valueAt(team.habits.deployWaitHours, mergeAt, year));
    const time = afterWorking(Math.max(mergeAt, freeAt), wait);
    if (time > year.end) break;
    const previous = production.deployments.at(-1);
    const deployment = production.release(time);
    freeAt = previous ? failures.afterDeployment(deployment, previous) : deployment.finishedAt;
  }

  const changes = trunk.finish();
  return {
    team,
    year,
    changes,
    head: trunk.head,
    rollouts: production.rollouts.filter((rollout) => rollout.end <= year.end),
    deployments: production.deployments.filter(({ finishedAt }) => finishedAt <= year.end),
    tickets: [...backlogOf(context), ...failures.incidents].sort((a, b) => a.openedAt - b.openedAt),
  };
}

const TICKETS_A_DAY = 0.5;
const HOURS_TO_RESOLVE = 60;

/** Stories and bugs, which no metric should count. */
function backlogOf({ team, year, random }: SimulationContext): Ticket[] {
  return workdaysOf(year)
    .filter(() => random.chance(TICKETS_A_DAY))
    .map((day): Ticket => {
      const kind = random.pick(['story', 'story', 'bug'] as const);
      const subject = random.pick(team.subjects);
      const openedAt = afterWorking(day, random.between(0, HOURS_A_DAY));
      const doneAt = afterWorking(openedAt, random.around(HOURS_TO_RESOLVE));
      const resolvedAt = doneAt <= year.end ? doneAt : null;
      return { kind, title: titleFor(kind, subject, random), subject, openedAt, resolvedAt };
    })
    .filter(({ openedAt }) => openedAt <= year.end);
}

import type { Person } from '../../company/model';
import { afterWorking, HOURS_A_DAY, partWay, valueAt, workdaysOf, type Period, type Trend } from '../calendar';
import type { Random } from '../random';
import { DEPENDENCIES, slugOf, titleFor } from '../wording';
import type { MergedChange, Proposal, SimulationContext } from './model';

const ABANDONED_SHARE = 0.05;

type Topic = Pick<Proposal, 'kind' | 'title' | 'path' | 'author' | 'reviewer' | 'reverts'>;

/** The year's ordinary work. */
export function plannedChanges(context: SimulationContext): Proposal[] {
  const { team, year, random } = context;
  return workdaysOf(year).flatMap((day) =>
    Array.from({ length: random.count(valueAt(team.habits.changesPerDay, day, year)) }, () => planChange(day, context)),
  );
}

function planChange(day: number, context: SimulationContext): Proposal {
  const { team, year, random } = context;
  const hours = (trend: Trend): number => random.around(valueAt(trend, day, year));
  const topic = random.chance(team.habits.botShare)
    ? update(context)
    : edit('feature', random.pick(team.subjects), context);
  const startedAt = afterWorking(day, random.between(0, HOURS_A_DAY));
  const openedAt = afterWorking(startedAt, topic.author.isBot ? 0 : hours(team.habits.codingHours));
  const reviewHours = hours(team.habits.reviewHours);
  return {
    ...topic,
    startedAt,
    openedAt,
    reviewedAt: afterWorking(openedAt, reviewHours * random.between(0.3, 0.9)),
    decidedAt: afterWorking(openedAt, reviewHours),
    isAbandoned: random.chance(ABANDONED_SHARE),
  };
}

export function hotfixOf(subject: string, within: Period, context: SimulationContext): Proposal {
  return urgent(edit('hotfix', subject, context), within);
}

export function revertOf(change: MergedChange, within: Period, { random }: SimulationContext): Proposal {
  const title = `Revert "${change.title}"`;
  return urgent({ kind: 'revert', title, path: change.path, reverts: change, ...pickPair(random) }, within);
}

/** Written, reviewed and merged within the period, whatever the hour. */
function urgent(topic: Topic, within: Period): Proposal {
  return {
    ...topic,
    startedAt: partWay(within, 0.4),
    openedAt: partWay(within, 0.6),
    reviewedAt: partWay(within, 0.9),
    decidedAt: within.end,
    isAbandoned: false,
  };
}

function edit(kind: 'feature' | 'hotfix', subject: string, { random }: SimulationContext): Topic {
  const path = `src/${slugOf(subject)}/${random.pick(['api', 'model', 'view'])}.ts`;
  return { kind, title: titleFor(kind, subject, random), path, ...pickPair(random) };
}

function update({ random }: SimulationContext): Topic {
  const title = `Update dependency ${random.pick(DEPENDENCIES)}`;
  return { kind: 'update', title, path: 'dependencies.txt', ...pickPair(random), author: BOT };
}

const DEVELOPERS = 6;

export const BOT: Person = { id: 100, login: 'updates-bot', isBot: true };

function developer(index: number): Person {
  const id = 1 + (Math.floor(index) % DEVELOPERS);
  return { id, login: `dev-${id}`, isBot: false };
}

/** Two different developers. */
export function pickPair(random: Random): { author: Person; reviewer: Person } {
  const first = Math.floor(random.between(0, DEVELOPERS));
  return { author: developer(first), reviewer: developer(first + random.between(1, DEVELOPERS)) };
}

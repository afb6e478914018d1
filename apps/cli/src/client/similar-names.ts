import { Failure, type HttpClient } from '@leadline/contracts';
import { allProjects } from './pages';

const MAX_SUGGESTED = 3;
const MAX_EDITS = 3;
/** A shorter text is a part of too many names. */
const MIN_PART_LENGTH = 3;

/** How many characters must be added, removed, replaced or swapped with the next to turn one text into the other. */
function editDistance(from: string, to: string): number {
  const distances = new Uint16Array((from.length + 1) * (to.length + 1));
  const at = (i: number, j: number): number => distances[i * (to.length + 1) + j] ?? 0;
  for (let i = 0; i <= from.length; i++) {
    for (let j = 0; j <= to.length; j++) {
      const isSwap = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      distances[i * (to.length + 1) + j] =
        i === 0 || j === 0
          ? i + j
          : Math.min(
              at(i - 1, j) + 1,
              at(i, j - 1) + 1,
              at(i - 1, j - 1) + (from[i - 1] === to[j - 1] ? 0 : 1),
              isSwap ? at(i - 2, j - 2) + 1 : Infinity,
            );
    }
  }
  return at(from.length, to.length);
}

/** The names that are a slip away from `typed`, or that contain it, nearest first. Letter case does not count. */
export function similarNames(typed: string, names: string[]): string[] {
  const wanted = typed.toLowerCase();
  const allowed = Math.min(MAX_EDITS, Math.floor(wanted.length / 3));
  const isPartOf = (name: string): boolean => wanted.length >= MIN_PART_LENGTH && name.toLowerCase().includes(wanted);
  return names
    .map((name) => ({ name, distance: editDistance(wanted, name.toLowerCase()) }))
    .filter(({ name, distance }) => distance <= allowed || isPartOf(name))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, MAX_SUGGESTED)
    .map(({ name }) => name);
}

/** If a command failed because there is no such project, the same failure with the names that may have been meant. */
export async function withSimilarProjects(error: unknown, client: HttpClient, typed: string): Promise<unknown> {
  if (!(error instanceof Failure) || error.kind !== 'notFound') return error;
  const names = (await allProjects(client).catch(() => undefined))?.map(({ name }) => name);
  if (!names || names.includes(typed)) return error;
  const similar = similarNames(typed, names).map((name) => `"${name}"`);
  const hint =
    similar.length > 0
      ? `Did you mean ${new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(similar)}?`
      : 'Run "leadline projects" to list them.';
  return new Failure('notFound', `${error.message}\n${hint}`);
}

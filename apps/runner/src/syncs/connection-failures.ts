import { groupBy, type ConnectionFailure, type FailingConnection, type SyncFailure } from '@leadline/contracts';

type Connection = Pick<ConnectionFailure, 'pluginName' | 'connectionId'>;

/** What became of one connection's tasks in a run. */
export interface ConnectionOutcome extends Connection {
  /** That of the first that failed. */
  message: string | null;
  /** Whether all completed. If neither holds, another connection's failure stopped the run first. */
  completed: boolean;
}

const keyOf = ({ pluginName, connectionId }: Connection): string => `${pluginName}/${connectionId}`;

export function failuresIn(run: SyncFailure, outcomes: ConnectionOutcome[]): ConnectionFailure[] {
  return outcomes.flatMap(({ pluginName, connectionId, message }) =>
    message === null ? [] : { ...run, pluginName, connectionId, message },
  );
}

/** The earlier failures that a failed run neither replaces nor ends. `askedTools` is false if it could end none. */
export function remainingFailures(
  earlier: ConnectionFailure[],
  outcomes: ConnectionOutcome[],
  askedTools: boolean,
): ConnectionFailure[] {
  const byConnection = new Map(outcomes.map((outcome) => [keyOf(outcome), outcome]));
  return earlier.filter((failure) => {
    // A connection without tasks has left the project.
    const { message = null, completed = true } = byConnection.get(keyOf(failure)) ?? {};
    return message === null && !(askedTools && completed);
  });
}

export function latestPerConnection(failures: Omit<FailingConnection, 'otherProjects'>[]): FailingConnection[] {
  const newestFirst = failures.toSorted((one, other) => other.finishedAt.localeCompare(one.finishedAt));
  return [...groupBy(newestFirst, keyOf).values()].flatMap(([latest, ...others]) =>
    latest ? { ...latest, otherProjects: others.length } : [],
  );
}

import type { Store } from '@leadline/database';
import { Postponed } from '../../tasks/ending';

const HOUR_MS = 3_600_000;
const BURST_MS = 60_000;
/** A shorter wait is not worth giving up the worker slot for. */
export const LONG_WAIT_MS = 1000;

/** Rate-limits the requests of one connection. The state is in PostgreSQL, so all tasks on all replicas share it. */
export class Budget {
  constructor(
    private readonly store: Store,
    private readonly connectionId: number,
    private readonly requestsPerHour = 0,
  ) {}

  /**
   * Reserves one request, and returns the milliseconds to wait before sending it. Allows bursts of a minute's quota.
   */
  async book(): Promise<number> {
    const cost = this.requestsPerHour > 0 ? HOUR_MS / this.requestsPerHour : 0;
    const waitUntil = (moment: string): string => `extract(epoch from ${moment} - now())::float * 1000 as wait`;
    const [row] = await (cost === 0
      ? this.store.query<{ wait: number }>(
          `select ${waitUntil('paused_until')} from budgets where connection_id = $1`,
          [this.connectionId],
        )
      : this.store.query<{ wait: number }>(
          `insert into budgets values ($1, now() + $2, now())
           on conflict (connection_id) do update set spent_until = greatest(budgets.spent_until, now()) + $2
           returning ${waitUntil('greatest(paused_until, spent_until - $3::interval)')}`,
          [this.connectionId, `${cost} ms`, `${Math.max(BURST_MS, cost)} ms`],
        ));
    return Math.max(0, row?.wait ?? 0);
  }

  /** For a task that has sent nothing yet, and so loses nothing by starting again later. */
  async postponeIfSpent(): Promise<void> {
    const [row] = await this.store.query<{ wait: number }>(
      `select extract(epoch from greatest(paused_until, case when $2 then spent_until - $3::interval end) - now())::float * 1000 as wait
       from budgets where connection_id = $1`,
      [this.connectionId, this.requestsPerHour > 0, `${BURST_MS} ms`],
    );
    if (row && row.wait > LONG_WAIT_MS) throw new Postponed(row.wait, "Waiting for the connection's rate limit");
  }

  async pause(ms: number): Promise<void> {
    await this.store.query(
      `insert into budgets values ($1, now(), now() + $2)
       on conflict (connection_id) do update set paused_until = greatest(budgets.paused_until, excluded.paused_until)`,
      [this.connectionId, `${ms} ms`],
    );
  }
}

import type { Store } from '@leadline/database';

/** A page is parsed in one go, while the API may be waiting in the same process. */
const PAGE_SIZE = 2000;

/** With the default of 4 MB, sorts and joins of a large history go through files. */
export const RAISE_WORK_MEM = `set local work_mem = '64MB'`;

/** Reads a query's rows through a cursor, so that a million of them are never in memory together. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- The visitor says what the SQL selects.
export function eachRow<Row extends object>(
  store: Store,
  sql: string,
  values: unknown[],
  visit: (row: Row) => void,
): Promise<void> {
  return store.transaction(async (transaction) => {
    // Otherwise a cursor is planned to give its first rows fast, at the cost of the whole.
    await transaction.query('set local cursor_tuple_fraction = 1');
    await transaction.query(RAISE_WORK_MEM);
    // The default, meant for spinning disks, scans a million rows to find five thousand.
    await transaction.query('set local random_page_cost = 1.1');
    await transaction.query(`declare pages no scroll cursor for ${sql}`, values);
    let page: Row[];
    do {
      page = await transaction.query<Row>(`fetch ${PAGE_SIZE} from pages`);
      for (const row of page) visit(row);
    } while (page.length === PAGE_SIZE);
    await transaction.query('close pages');
  });
}

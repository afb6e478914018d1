import { ignoring, isToolError } from '../http/tool-error';
import type { Collecting, ToolTypes } from './collection';

/** This many new failures in a row mean that the tool is failing, not the individual records. */
const MAX_FAILURES_IN_A_ROW = 8;

export interface DetailsOptions<Listed, Item> {
  /** The key that the record's item is stored under. */
  keyOf: (listed: Listed) => string;
  fetch: (listed: Listed) => Promise<Item>;
}

/**
 * Fetches the details of listed records, one request each. A record whose request keeps failing is skipped with a
 * warning, and remembered so that a later sync can try again. Use one instance for a whole `collect`, and call `retry`
 * at its end.
 */
export class Details<Listed, Item> {
  private earlier: Promise<Map<string, Listed>> | undefined;
  private failuresInARow = 0;

  constructor(
    private readonly context: Pick<Collecting<ToolTypes, unknown, unknown>, 'api' | 'skipped' | 'warn'>,
    private readonly options: DetailsOptions<Listed, Item>,
  ) {}

  /** The result omits records that were skipped, or deleted since they were listed. */
  async of(listed: Listed[]): Promise<Item[]> {
    const items = await this.context.api.each(listed, (record) => this.fetchOrSkip(record));
    return items.filter((item) => item !== undefined);
  }

  /** Fetches the records that earlier syncs skipped, unless this sync has already tried or stored them. */
  async retry(): Promise<Item[]> {
    const waiting = await this.context.skipped.all();
    const untried = [...(await this.skippedEarlier())].filter(([key]) => waiting.has(key));
    return this.of(untried.map(([, record]) => record));
  }

  private skippedEarlier(): Promise<Map<string, Listed>> {
    return (this.earlier ??= this.context.skipped.all<Listed>());
  }

  private async fetchOrSkip(listed: Listed): Promise<Item | undefined> {
    const { skipped, warn } = this.context;
    const key = this.options.keyOf(listed);
    const failedBefore = (await this.skippedEarlier()).delete(key);
    try {
      const item = await this.options.fetch(listed).catch(ignoring('notFound'));
      this.failuresInARow = 0;
      if (item === undefined) await skipped.remove(key);
      return item;
    } catch (error) {
      if (!isToolError(error, 'unavailable', 'refused', 'answer')) throw error;
      await skipped.add(key, listed);
      // Records that failed before do not count. Otherwise a few broken records in a row would fail every sync.
      if (!failedBefore && ++this.failuresInARow >= MAX_FAILURES_IN_A_ROW) throw error;
      warn(`A record was skipped, and the next sync will try it again. ${error.message}`);
      return undefined;
    }
  }
}

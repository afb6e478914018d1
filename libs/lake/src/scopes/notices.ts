import type { CaveatCode } from '@leadline/contracts';
import { migration, type Row, type Store } from '@leadline/database';
import { defineEntity } from '@mikro-orm/core';
import { column, type Selected } from '../columns';

export type NoticeCode = Extract<CaveatCode, 'staleData' | 'incompleteHistory' | 'releaseTags'>;

export const scopeNotices = defineEntity({
  name: 'ScopeNotice',
  tableName: 'scope_notices',
  properties: {
    scopeId: column.key,
    code: column.key.$type<NoticeCode>(),
    /** Whole sentences that name the scope. */
    text: column.text,
    /** It concerns only what happened before then. Null means all times. */
    untilDate: column.optionalTime,
  },
});
export type Notice = Selected<Row<typeof scopeNotices>>;

export const createNoticeTable = migration(
  '0008-scope-notices',
  `create table scope_notices (
     scope_id text,
     code text,
     text text not null,
     until_date timestamptz,
     primary key (scope_id, code)
   );`,
);

/** What a source knows to be missing or assumed in a scope's rows. Reports show these as caveats. */
export class Notices {
  constructor(private readonly store: Store) {}

  /** A scope has one notice of each code, so this replaces an earlier one. */
  save(notices: Row<typeof scopeNotices>[]): Promise<void> {
    return this.store.upsert(scopeNotices, notices);
  }

  async clear(scopeId: string, code: NoticeCode): Promise<void> {
    await this.store.query('delete from scope_notices where scope_id = $1 and code = $2', [scopeId, code]);
  }

  of(scopeIds: string[]): Promise<Notice[]> {
    return this.store.query<Notice>(
      `select scope_id as "scopeId", code, text, until_date as "untilDate"
       from scope_notices where scope_id = any($1) order by scope_id, code`,
      [scopeIds],
    );
  }
}

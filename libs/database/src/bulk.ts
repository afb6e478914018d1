import type { EntityMetadata } from '@mikro-orm/core';

export interface Statement {
  sql: string;
  values: unknown[];
}

const ROWS_PER_STATEMENT = 5000;

/** PostgreSQL refuses NUL and half a surrogate pair, and one such value would fail its whole batch. */
export function storable(text: string): string {
  return text.replaceAll('\0', '').toWellFormed();
}

export function storableJson(value: unknown): string {
  const json = JSON.stringify(value);
  const needsCleaning = /\\u(0000|d[89a-f])/.test(json);
  return needsCleaning ? JSON.stringify(cleaned(JSON.parse(json))) : json;
}

function cleaned(value: unknown): unknown {
  if (typeof value === 'string') return storable(value);
  if (Array.isArray(value)) return value.map(cleaned);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [storable(key), cleaned(item)]));
}

/** Upserts many rows a statement. Of rows with the same key the last wins, and unchanged rows are not rewritten. */
export function* upsertStatements(meta: EntityMetadata, rows: readonly object[]): Generator<Statement> {
  const columns = meta.props.map(({ name, primary, fieldNames, columnTypes }) => ({
    primary,
    property: `"${name}"`,
    column: `"${fieldNames.join()}"`,
    type: columnTypes.join().replace('serial', 'integer'),
  }));
  const list = (chosen: typeof columns, prefix = ''): string => chosen.map(({ column }) => prefix + column).join(', ');
  const properties = (chosen: typeof columns): string => chosen.map(({ property }) => property).join();
  const keys = columns.filter(({ primary }) => primary);
  const others = columns.filter(({ primary }) => !primary);
  const onConflict =
    others.length === 0
      ? 'nothing'
      : `update set (${list(others)}) = row(${list(others, 'excluded.')})
         where row(${list(others, 'stored.')}) is distinct from row(${list(others, 'excluded.')})`;
  // In key order, so that two writers of the same rows cannot deadlock.
  const sql = `
    insert into "${meta.tableName}" as stored (${list(columns)})
    select distinct on (${properties(keys)}) ${properties(columns)}
    from rows from (json_to_recordset($1) as (${columns.map(({ property, type }) => `${property} ${type}`).join()}))
      with ordinality
    order by ${properties(keys)}, ordinality desc
    on conflict (${list(keys)}) do ${onConflict}`;
  for (let start = 0; start < rows.length; start += ROWS_PER_STATEMENT) {
    yield { sql, values: [storableJson(rows.slice(start, start + ROWS_PER_STATEMENT))] };
  }
}

export type CopyRow = (string | Date | readonly string[])[];

const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

function escaped(text: string): string {
  return text.replace(/[\\\n\r\t]/g, (character) => ESCAPES[character] ?? '\\\\');
}

function quoted(item: string): string {
  return `"${item.replace(/["\\]/g, '\\$&')}"`;
}

function fieldOf(value: CopyRow[number]): string {
  if (typeof value === 'string') return escaped(value);
  return value instanceof Date ? value.toISOString() : escaped(`{${value.map(quoted).join()}}`);
}

/** Rows in the text format of `COPY`. */
export function copyText(rows: CopyRow[]): string {
  return storable(rows.map((row) => `${row.map(fieldOf).join('\t')}\n`).join(''));
}

import { defineEntity } from '@mikro-orm/core';

const p = defineEntity.properties;

/** The column types of the lake's tables. */
export const column = {
  key: p.text().primary(),
  text: p.text(),
  optionalText: p.text().nullable(),
  texts: p.array().columnType('text[]'),
  flag: p.boolean(),
  optionalFlag: p.boolean().nullable(),
  time: p.datetime(),
  optionalTime: p.datetime().nullable(),
};

/** Columns as a query returns them. A writer may leave out an optional one, but a reader always gets null. */
export type Selected<Row, Key extends keyof Row = keyof Row> = { [Column in Key]-?: Exclude<Row[Column], undefined> };

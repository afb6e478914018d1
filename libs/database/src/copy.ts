import { storable } from './bulk';

export type CopyRow = (string | Date | readonly string[])[];

/** Looks first, since few texts need it and a search is several times faster than a replacement. */
function escaped(text: string): string {
  if (!/[\\\n\r\t]/.test(text)) return text;
  return text.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('\r', '\\r').replaceAll('\t', '\\t');
}

function quoted(item: string): string {
  return `"${/["\\]/.test(item) ? item.replace(/["\\]/g, '\\$&') : item}"`;
}

function fieldOf(value: CopyRow[number]): string {
  if (typeof value === 'string') return escaped(value);
  return value instanceof Date ? value.toISOString() : escaped(`{${value.map(quoted).join()}}`);
}

/** Rows in the text format of `COPY`. */
export function copyText(rows: CopyRow[]): string {
  return storable(rows.map((row) => `${row.map(fieldOf).join('\t')}\n`).join(''));
}

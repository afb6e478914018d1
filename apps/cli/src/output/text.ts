/** Text from a repository or a tool must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

export function oneLine(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ');
}

/** Rows as indented lines, with their columns aligned. A row's last cell may run as long as it likes. */
export function formatTable(rows: string[][]): string {
  const widths: number[] = [];
  for (const row of rows) {
    row.slice(0, -1).forEach(({ length }, column) => (widths[column] = Math.max(widths[column] ?? 0, length)));
  }
  return rows
    .map((row) => `  ${row.map((cell, column) => oneLine(cell).padEnd(widths[column] ?? 0)).join('  ')}`.trimEnd())
    .join('\n');
}

export interface JsonOption {
  json?: boolean;
}

export function formatJson(value: unknown): string {
  return JSON.stringify(value, null, 2);
}

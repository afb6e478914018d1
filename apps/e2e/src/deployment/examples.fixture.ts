import { readFileSync } from 'node:fs';
import { ROOT } from '../support/processes.fixture';

/** The code block of docs/operations.md that holds `marker`, with each placeholder swapped for a value of the test's. */
export function documented(marker, replacements = {}) {
  const blocks = [...readFileSync(`${ROOT}/docs/operations.md`, 'utf8').matchAll(/^```\w*\n(.*?)^```/gms)];
  let text = blocks.map(([, block]) => block).find((block) => block.includes(marker));
  for (const [placeholder, value] of Object.entries(replacements)) {
    expect(text).toContain(placeholder);
    text = text.replaceAll(placeholder, () => value);
  }
  return text;
}

/** Lines of `NAME=value`, as in systemd's environment files. */
export function variablesIn(text) {
  return Object.fromEntries([...text.matchAll(/^(\w+)=(.*)$/gm)].map(([, name, value]) => [name, value]));
}

import type { GitRepository } from '@leadline/testing';

const FOLDERS = 20;
const FILES = 400;
const AUTHORS = 200;
const START = Date.UTC(2015, 0, 1) / 1000;

function data(text: string): string {
  return `data ${text.length}\n${text}\n`;
}

function commitCommand(number: number, parent: string): string {
  const author = `dev-${number % AUTHORS}`;
  const changes = Array.from({ length: 1 + (number % 3) }, (_, position) => {
    const file = (number * 37 + position * 101) % FILES;
    return `M 644 inline module-${file % FOLDERS}/file-${file}.ts\n${data(`${number}`)}`;
  });
  return [
    `commit refs/heads/main\ncommitter ${author} <${author}@example.com> ${START + number * 3000} +0000\n`,
    data(`Change ${number}\n\nA few words on what it changes, and some more on the reason for it.`),
    parent,
    ...changes,
  ].join('');
}

/** Adds `count` commits to the `existing` ones of `main`. Each changes one to three of 400 files. */
export async function addCommits(repository: GitRepository, existing: number, count: number): Promise<void> {
  const commands = Array.from({ length: count }, (_, index) =>
    commitCommand(existing + index, index === 0 && existing > 0 ? 'from refs/heads/main^0\n' : ''),
  );
  await repository.git(['fast-import', '--quiet'], commands.join('\n'));
}

import { readFile, stat, writeFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { counted, Failure, messageOf } from '@leadline/contracts';
import { applyFile } from '../as-code/apply-file';
import { formatOutcome, titleOf, type Summary } from '../as-code/changes/summary';
import { exportFile } from '../as-code/export-file';
import { editorSchema } from '../as-code/file/format';
import { InvalidFile } from '../as-code/file/problems';
import { connectToServer } from '../client/server';
import { confirm, type YesOption } from '../confirm';
import { formatJson, oneLine, printable, type JsonOption } from '../output/text';

interface ApplyOptions extends JsonOption, YesOption {
  file: string;
  dryRun?: boolean;
  prune?: boolean;
}

export async function apply({ file, json, yes, ...options }: ApplyOptions): Promise<void> {
  const confirmDeletions = (deletions: Summary[]): Promise<void> => confirm(pruneQuestion(deletions), { yes });
  const request = { ...options, bytes: await read(file), environment: process.env, confirmDeletions };
  const outcome = await applyFile(connectToServer(), request).catch((error: unknown) => {
    if (error instanceof InvalidFile) showProblems(file, error, json);
    throw error;
  });
  console.log(json ? formatJson(outcome) : printable(formatOutcome(outcome)));
  if (outcome.failure) throw new Error(`${outcome.failure}\nApply the file again to make the remaining changes.`);
}

function pruneQuestion(deletions: Summary[]): string {
  return [
    'The file does not declare:',
    ...deletions.map((summary) => `  ${oneLine(titleOf(summary))}`),
    `Delete ${counted(deletions.length, 'item')}, and any data collected for ${deletions.length > 1 ? 'them' : 'it'}?`,
  ].join('\n');
}

function read(file: string): Promise<Uint8Array> {
  return (file === '-' ? buffer(process.stdin) : readFile(file)).catch((error: unknown) => {
    throw new Failure('invalid', `Cannot read ${file}: ${messageOf(error)}`);
  });
}

function showProblems(file: string, { problems }: InvalidFile, json = false): void {
  const lines = problems.map(({ line, field, message }) => `${file}:${line}: ${field ? `${field}: ` : ''}${message}`);
  if (json) console.log(formatJson({ errors: problems }));
  else console.error(printable(lines.join('\n')));
}

interface ExportOptions extends YesOption {
  output?: string;
  schema?: boolean;
}

export async function exportSetup({ output, schema, yes }: ExportOptions): Promise<void> {
  const { text, variables } = schema
    ? { text: `${formatJson(editorSchema())}\n`, variables: [] }
    : await exportFile(connectToServer());
  if (output && (await wouldOverwrite(output, text))) await confirm(`${output} exists. Overwrite it?`, { yes });
  if (output) await writeFile(output, text);
  else process.stdout.write(text);
  if (variables.length > 0) console.error(`Secrets are not exported. To apply this file, set ${variables.join(', ')}.`);
}

/** A device or a pipe loses nothing by a write, and neither does a file that is empty or has this text already. */
async function wouldOverwrite(file: string, text: string): Promise<boolean> {
  const found = await stat(file).catch(() => undefined);
  if (!found?.isFile() || found.size === 0) return false;
  return found.size !== Buffer.byteLength(text) || (await readFile(file, 'utf8').catch(() => '')) !== text;
}

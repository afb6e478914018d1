import { readFile, writeFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { Failure, messageOf } from '@leadline/contracts';
import { applyFile } from '../as-code/apply-file';
import { formatOutcome } from '../as-code/changes/summary';
import { exportFile } from '../as-code/export-file';
import { editorSchema } from '../as-code/file/format';
import { InvalidFile } from '../as-code/file/problems';
import { connectToServer } from '../client/server';
import { formatJson, printable, type JsonOption } from '../output/text';

interface ApplyOptions extends JsonOption {
  file: string;
  dryRun?: boolean;
  prune?: boolean;
}

export async function apply({ file, json, ...options }: ApplyOptions): Promise<void> {
  const request = { ...options, bytes: await read(file), environment: process.env };
  const outcome = await applyFile(connectToServer(), request).catch((error: unknown) => {
    if (error instanceof InvalidFile) showProblems(file, error, json);
    throw error;
  });
  console.log(json ? formatJson(outcome) : printable(formatOutcome(outcome)));
  if (outcome.failure) throw new Error(`${outcome.failure}\nApply the file again to make the remaining changes.`);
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

interface ExportOptions {
  output?: string;
  schema?: boolean;
}

export async function exportSetup({ output, schema }: ExportOptions): Promise<void> {
  const { text, variables } = schema
    ? { text: `${formatJson(editorSchema())}\n`, variables: [] }
    : await exportFile(connectToServer());
  if (output) await writeFile(output, text);
  else process.stdout.write(text);
  if (variables.length > 0) console.error(`Secrets are not exported. To apply this file, set ${variables.join(', ')}.`);
}

import type { z } from 'zod';
import { isRecord, jsonEquals } from '../setup';
import { coerce } from './coerce';
import { editorSchema, leadlineFile, type LeadlineFile } from './format';
import { InvalidFile, Problems, type Path } from './problems';
import { decode, parseYaml } from './yaml';

interface Issue {
  path: Path;
  message: string;
}

const KINDS: Partial<Record<string, string>> = {
  array: 'a list',
  object: 'a set of fields',
  record: 'a set of fields',
  string: 'text',
  boolean: 'true or false',
};

/** Returns the valid part of a file along with its problems, so that later checks can add to the same list. */
export function readLeadlineFile(bytes: Uint8Array): { file: LeadlineFile; problems: Problems } {
  const { content, lineOf } = parseYaml(decode(bytes));
  const draft = coerce(content, editorSchema());
  // Taken as declaring nothing, an empty file would let --prune delete everything.
  const isBlank = !isRecord(draft) || (Object.keys(draft).length === 0 && !jsonEquals(content, draft));
  if (isBlank) throw new InvalidFile([{ line: 1, message: 'The file must have "connections" or "projects"' }]);
  const problems = new Problems(lineOf);
  for (let isFirst = true; ; isFirst = false) {
    const { data, error } = leadlineFile.safeParse(draft, { error: issueMessage });
    if (data) return { file: data, problems };
    for (const { path, message } of error.issues.flatMap(flattenIssue)) {
      if (isFirst) problems.add(path, message);
      drop(draft, path, !isFirst);
    }
  }
}

function issueMessage(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'invalid_value') return `must be one of ${issue.values.join(', ')}`;
  if (issue.code !== 'invalid_type') return undefined;
  if (issue.input === undefined) return 'is required';
  return issue.input === null ? 'has no value' : `must be ${KINDS[issue.expected] ?? issue.expected}`;
}

function flattenIssue(issue: z.core.$ZodIssue): Issue[] {
  if (issue.code === 'unrecognized_keys') {
    return issue.keys.map((key) => ({ path: [...issue.path, key], message: 'is not a known field' }));
  }
  if (issue.code !== 'invalid_union') return [issue];
  // Of an item's short and long form, the one that was written says best what is wrong.
  const written = issue.errors.filter((issues) =>
    issues.some(({ code, path }) => code !== 'invalid_type' || path.length > 0),
  );
  const [only] = written;
  if (!only || written.length > 1) return [issue];
  return only.flatMap(flattenIssue).map(({ path, message }) => ({ path: [...issue.path, ...path], message }));
}

/** Removes the value at `path`. Where there is none to remove, `orParent` removes what needs it. */
function drop(draft: object, path: Path, orParent: boolean): void {
  const parent = path.slice(0, -1).reduce<unknown>((held, key) => Reflect.get(Object(held) as object, key), draft);
  const key = path.at(-1);
  if (typeof parent !== 'object' || parent === null || key === undefined) return;
  if (key in parent) Reflect.deleteProperty(parent, key);
  else if (orParent) drop(draft, path.slice(0, -1), false);
}

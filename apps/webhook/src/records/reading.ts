import { Failure, invalidFields, parse, type FieldProblem, type JsonObject } from '@leadline/contracts';
import type { z } from 'zod';

const MAX_NAME_LENGTH = 100;

/** The fields of one kind of record, and the other names under which people send them. */
export interface Form<Value> {
  schema: z.ZodObject & z.ZodType<Value>;
  /** The likeliest first. Letter case, `_` and `-` never matter. */
  synonyms: Partial<Record<string, string[]>>;
  /** Fields whose wrong value is only ignored, like that of any field under another name. */
  lenient?: string[];
  /** The forms of the items of its lists. */
  parts?: Record<string, Form<JsonObject>>;
  /** Fills in fields that follow from others. */
  complete?: (fields: JsonObject) => JsonObject;
}

export interface Reading<Value> {
  value: Value;
  warnings: string[];
}

export function isRecord(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function folded(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, '');
}

/** For each field that was sent, the name under which it was. */
function namesIn<Value>({ schema, synonyms }: Form<Value>, sent: JsonObject): Map<string, string> {
  const given = Object.keys(sent).filter((name) => sent[name] !== null && sent[name] !== '');
  const byFolded = new Map(given.toReversed().map((name) => [folded(name), name]));
  return new Map(
    Object.keys(schema.shape).flatMap((field) => {
      const spellings = [field, ...(synonyms[field] ?? [])].map(folded);
      const name = given.includes(field) ? field : spellings.map((each) => byFolded.get(each)).find(Boolean);
      return name ? [[field, name] as const] : [];
    }),
  );
}

/**
 * Reads a record as its sender meant it, and says what it assumed and ignored. A guess never gets a body refused: a value
 * that does not fit the field that it was taken for is ignored, unless that field is required.
 */
export function read<Value>(form: Form<Value>, sent: unknown, prefix = ''): Reading<Value> {
  if (!isRecord(sent)) return { value: parse(form.schema, sent), warnings: [] };
  const names = namesIn(form, sent);
  const used = new Set(names.values());
  const unknown = Object.keys(sent).filter((name) => !used.has(name) && sent[name] !== null && sent[name] !== '');
  const warnings: string[] = [];
  const values = new Map([...names].map(([field, name]) => [field, sent[name]]));
  for (const [field, part] of Object.entries(form.parts ?? {})) {
    const items = values.get(field);
    if (!Array.isArray(items)) continue;
    values.set(
      field,
      items.map((item: unknown, index) => readItem(part, item, `${field}[${index}].`, warnings)),
    );
  }
  let refusal: FieldProblem[] | undefined;
  for (;;) {
    const fields = Object.fromEntries([...names.keys()].map((field) => [field, values.get(field)]));
    const outcome = attempt(() => parse(form.schema, form.complete?.(fields) ?? fields));
    if ('value' in outcome) {
      const renamed = [...names].filter(([field, name]) => field !== name);
      warnings.push(...renamed.map(([field, name]) => `${prefix}${shortened(name)} was read as ${field}`));
      warnings.push(...unknown.map((name) => `${prefix}${shortened(name)} was ignored: ${whyUnused(form, name)}`));
      return { value: outcome.value, warnings };
    }
    const { problems } = outcome;
    const problemOf = (field: string): FieldProblem | undefined =>
      problems.find((problem) => topOf(problem.field) === field);
    const guesses = [...names].filter(([field, name]) => isGuess(form, field, name));
    const faulty = guesses.find(([guess]) => problemOf(guess));
    if (!faulty) refusal ??= problems.map((each) => asSent(each, names));
    // A rule across fields may blame another than the one that was guessed.
    const [field, name] = faulty ?? guesses[0] ?? [];
    const problem = (field && problemOf(field)) ?? problems[0];
    if (!field || !name || !problem) throw invalidFields(refusal ?? problems);
    warnings.push(`${prefix}${shortened(name)} was ignored: ${problem.field} ${problem.message}`);
    names.delete(field);
  }
}

/** An item that cannot be read stays as it is, so that its list is refused with the item's place. */
function readItem(form: Form<JsonObject>, item: unknown, prefix: string, warnings: string[]): unknown {
  const outcome = attempt(() => read(form, item, prefix));
  if ('problems' in outcome) return item;
  warnings.push(...outcome.value.warnings);
  return outcome.value.value;
}

export function attempt<Value>(work: () => Value): { value: Value } | { problems: FieldProblem[] } {
  try {
    return { value: work() };
  } catch (error) {
    if (error instanceof Failure) return { problems: error.fields };
    throw error;
  }
}

function isGuess<Value>({ schema, lenient = [] }: Form<Value>, field: string, name: string): boolean {
  if (field === name) return lenient.includes(field);
  return (schema.shape[field] as z.ZodType).safeParse(undefined).success;
}

function whyUnused<Value>(form: Form<Value>, name: string): string {
  const [field] = namesIn(form, { [name]: true }).keys();
  return field ? `another field gives ${field}` : 'it is not a known field';
}

function topOf(path: string): string {
  return path.replace(/[.[].*/, '');
}

function asSent({ field, message }: FieldProblem, names: Map<string, string>): FieldProblem {
  const top = topOf(field);
  return { field: shortened(names.get(top) ?? top) + field.slice(top.length), message };
}

function shortened(name: string): string {
  return name.length > MAX_NAME_LENGTH ? `${name.slice(0, MAX_NAME_LENGTH).toWellFormed()}…` : name;
}

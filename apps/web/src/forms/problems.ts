import { Failure, type FieldProblem } from '@leadline/contracts';
import { upperFirst } from '@mantine/hooks';

/** The problems of `key` and of what it holds, with their paths below it. Its own have the path ''. */
export function problemsBelow(problems: FieldProblem[], key: string): FieldProblem[] {
  return problems
    .filter(({ field }) => field === key || field.startsWith(`${key}.`) || field.startsWith(`${key}[`))
    .map(({ field, message }) => ({ field: field.slice(key.length).replace(/^\./, ''), message }));
}

/** The server's "is required" becomes "Is required". */
export function sentenceOf(problems: FieldProblem[]): string | undefined {
  const message = problems[0]?.message;
  return message && upperFirst(message);
}

export function problemsOf(error: Error | null): FieldProblem[] {
  return error instanceof Failure ? error.fields : [];
}

/** The error's problems for `field` and the fields below it. */
export function problemsAt(error: Error | null, field: string): FieldProblem[] {
  return problemsBelow(problemsOf(error), field);
}

export function errorAt(error: Error | null, field: string): string | undefined {
  return sentenceOf(problemsAt(error, field));
}

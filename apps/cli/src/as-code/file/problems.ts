import { counted, Failure, type FieldProblem } from '@leadline/contracts';

/** The keys from the top of the file to a value. */
export type Path = PropertyKey[];

export interface Problem {
  line: number;
  field?: string;
  message: string;
  /** A tool failed, so the file itself may be right. */
  ofTool?: boolean;
}

export class InvalidFile extends Failure {
  constructor(readonly problems: Problem[]) {
    const kind = problems.every(({ ofTool }) => ofTool) ? 'internal' : 'invalid';
    super(kind, `${counted(problems.length, 'error')}, so nothing was changed`);
  }
}

/** Gathers all that is wrong with a file. Only a field's first problem counts, as later ones follow from it. */
export class Problems {
  private readonly found = new Map<string, Problem>();

  constructor(private readonly lineOf: (path: Path) => number) {}

  get count(): number {
    return this.found.size;
  }

  add(path: Path, message: string, more?: Pick<Problem, 'ofTool'>): void {
    const field = path
      .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
      .join('')
      .slice(1);
    if (!this.found.has(field))
      this.found.set(field, { line: this.lineOf(path), ...(field && { field }), message, ...more });
  }

  /** Adds the API's errors for the value at `path`. The API starts their field names with `prefix`. */
  addApiErrors(path: Path, fields: FieldProblem[], prefix = ''): void {
    for (const { field, message } of fields) {
      const keys = field.slice(prefix.length).match(/\[\d+]|[^.[]+/g) ?? [];
      this.add([...path, ...keys.map((key) => (key.startsWith('[') ? Number(key.slice(1, -1)) : key))], message);
    }
  }

  /** Returns a function that reports each repeated key. */
  duplicateCheck(): (path: Path, key: string) => void {
    const seen = new Map<string, Path>();
    return (path, key) => {
      const first = seen.get(key);
      if (first) this.add(path, `${key} is listed twice, first on line ${this.lineOf(first)}`);
      else seen.set(key, path);
    };
  }

  throwIfAny(): void {
    if (this.count > 0) throw new InvalidFile([...this.found.values()].sort((a, b) => a.line - b.line));
  }
}

/** The items of a list that could be read, each with its path. */
export function itemsOf<Item>(list: (Item | undefined)[], path: Path): [Item, Path][] {
  return list.flatMap((item, index): [Item, Path][] => (item === undefined ? [] : [[item, [...path, index]]]));
}

import { messageOf } from '@leadline/contracts';
import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type Document,
  type YAMLError,
} from 'yaml';
import { InvalidFile, type Path } from './problems';

/** By its byte-order mark, else by where the first character has its zero byte, as YAML prescribes. */
function encodingOf([first, second, third, fourth]: Uint8Array): string {
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) return 'utf-32';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return 'utf-8';
}

const FIX = 'Save the file as UTF-8';

/** The text of a file, without a byte-order mark and with Unix line ends. */
export function decode(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  if (encoding === 'utf-32') throw new InvalidFile([{ line: 1, message: `UTF-32 is not supported. ${FIX}` }]);
  const text = new TextDecoder(encoding)
    .decode(bytes)
    .replace(/^\uFEFF+/, '')
    .replace(/\r*\n|\r/g, '\n');
  const refuse = (pattern: RegExp, message: string): void => {
    const at = text.search(pattern);
    if (at >= 0) throw new InvalidFile([{ line: text.slice(0, at).split('\n').length, message }]);
  };
  refuse(/\uFFFD/, `This line is not ${encoding.toUpperCase()}, and may be in a Windows code page. ${FIX}`);
  refuse(/[^\P{Cc}\n\t]/u, 'This line holds a control character');
  return text;
}

const ERROR_MESSAGES: Partial<Record<string, string>> = {
  MULTIPLE_DOCS: 'A second document starts here, and a file holds one',
  DUPLICATE_KEY: 'This field is given twice',
  TAG_RESOLVE_FAILED: 'A value that starts with ! needs quotes',
  BAD_DQ_ESCAPE: 'A backslash in double quotes starts an escape: use single quotes',
};

/** Reads every scalar but null as text, since only a field's type can tell what `007`, `no` or `1.10` means. */
export function parseYaml(text: string): { content: unknown; lineOf: (path: Path) => number } {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const document = parseDocument(text, {
    schema: 'failsafe',
    customTags: ['null'],
    merge: true,
    prettyErrors: false,
    logLevel: 'error',
    lineCounter,
  });
  const lines = text.split('\n');
  const problems = [...document.errors, ...document.warnings].map((error) => {
    const line = lineAt(error.pos[0]);
    return { line, message: explain(error, lines[line - 1]) };
  });
  visit(document, {
    Alias(_key, alias) {
      const message = 'A value that starts with * needs quotes, unless it names an anchor';
      if (!alias.resolve(document)) problems.push({ line: lineAt(alias.range?.[0] ?? 0), message });
    },
  });
  if (problems.length > 0)
    throw new InvalidFile(problems.filter(({ line }, index) => line !== problems[index - 1]?.line));
  return { content: contentOf(document), lineOf: (path) => lineAt(offsetOf(document, path)) };
}

function explain({ code, message }: YAMLError, line = ''): string {
  if (line.includes('\u00A0')) return 'This line has a no-break space, which YAML does not take for a space';
  // What follows a colon quotes the file, where a secret may stand by mistake.
  return ERROR_MESSAGES[code] ?? `This is not valid YAML. ${message.replace(/(?<=\w): .*/s, '')}`;
}

function contentOf(document: Document): unknown {
  try {
    // Through JSON, which refuses an anchor that holds itself.
    return JSON.parse(JSON.stringify(document.toJS({ maxAliasCount: 10_000 })));
  } catch (error) {
    throw new InvalidFile([
      { line: 1, message: `The anchors cannot be expanded. ${messageOf(error).replace(/\n.*/s, '')}` },
    ]);
  }
}

/** Where a value is written, or else the nearest thing that holds it. */
function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const key of path) {
    const parent = isAlias(node) ? node.resolve(document) : node;
    const pair = isMap(parent) ? parent.items.find((item) => isScalar(item.key) && item.key.value === key) : undefined;
    node = isSeq(parent) ? parent.items[Number(key)] : pair?.value;
    const start = pair?.key ?? node;
    if (!isNode(start)) break;
    offset = start.range?.[0] ?? offset;
  }
  return offset;
}

/** A folder with more scopes than this is likelier to be a department than one team. */
const MAX_TICKED = 20;
/** Shorter words, such as "app" and "api", are in too many names to say anything. */
const MIN_WORD_LENGTH = 4;

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** `Shop/Check_out` becomes `/shop/check out/`, so that whole parts and whole words can be found as text. */
function normalised(name: string): string {
  const parts = name.split(/\/|%2f/i).map((part) => wordsOf(part).join(' '));
  return `/${parts.filter(Boolean).join('/')}/`;
}

/** A hint's whole path, and its last part. Empty for a hint without a letter or digit. */
function formsOf(hint: string): string[] {
  const path = normalised(hint);
  const last = /\/[^/]+\/$/.exec(path)?.[0];
  return last ? [path, last] : [];
}

/** What to search a tool for. Tools look for the exact text, and a name may be spelt with spaces, `-` or `_`. */
export function searchTermOf(hint: string): string | undefined {
  return wordsOf(hint.split('/').at(-1) ?? '').toSorted((one, other) => other.length - one.length)[0];
}

/** Those named like a hint first: by a whole part of their path, and then by a word. The rest keep their order. */
export function similarFirst<Item extends { name: string }>(items: Item[], hints: string[]): Item[] {
  const forms = hints.flatMap(formsOf);
  const words = hints.flatMap((hint) => wordsOf(hint.split('/').at(-1) ?? ''));
  const telling = words.filter((word) => word.length >= MIN_WORD_LENGTH || words.length === 1);
  const scoreOf = (name: string): number => {
    const [path, own] = [normalised(name), wordsOf(name)];
    return 2 * forms.filter((form) => path.includes(form)).length + Number(telling.some((word) => own.includes(word)));
  };
  return items
    .map((item) => ({ item, score: scoreOf(item.name) }))
    .sort((one, other) => other.score - one.score)
    .map(({ item }) => item);
}

/**
 * The items that a hint clearly means: the one that has its name, or all in the one folder that has it, or else the only
 * one whose name begins with it. None where there is a choice.
 */
export function clearMatches<Item extends { name: string }>(items: Item[], hint: string): Item[] {
  const named = items.map((item) => ({ item, path: normalised(item.name) }));
  const forms = formsOf(hint);
  for (const form of forms) {
    const found = named.filter(({ path }) => path.includes(form));
    if (found.length === 0) continue;
    const folders = new Set(found.map(({ path }) => path.slice(0, path.indexOf(form))));
    return folders.size === 1 && found.length <= MAX_TICKED ? found.map(({ item }) => item) : [];
  }
  const beginning = forms.at(-1)?.replace(/\/$/, ' ');
  const found = named.filter(({ path }) => beginning && path.includes(beginning));
  return found.length === 1 ? found.map(({ item }) => item) : [];
}

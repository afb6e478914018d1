import { groupBy } from '@leadline/contracts';
import type { Message } from '@leadline/lake';

/** One way in which a revert may say what it undoes. */
type Reference = { sha: string } | { number: string } | { subject: string };

/** A commit or a pull request that says that it is a revert. */
export interface RevertClaim extends Message {
  /** The more reliable come first. The first list with any match is used. */
  references: Reference[][];
}

export interface DescribedRevert extends Omit<Message, 'text'> {
  title: string;
  /** Empty if it could not be traced. */
  revertedShas: string[];
  /** It says that what it undoes is a revert too. */
  isReapplication: boolean;
}

/** Such as `fix(cart)!: `, `[4.2.x] `, `(2.11) `, `NRG (2.11): ` or `SHOP-12 `, and several of these in a row. */
const PREFIX = String.raw`(?:(?:\[[^\]]{1,40}\]|\([^)]{1,40}\)|[A-Z]{2,10}-\d+|[\w./-]{1,40} ?(?:\([^)]{1,40}\))?!?:):?\s*){0,3}?`;
const REVERT_SUBJECT = new RegExp(
  String.raw`^\s*(${PREFIX})revert(?:s|ed|ing)?(?:\([^)]{1,40}\))?!?(?::\s*|\s+|$)(.*)`,
  'i',
);
const QUOTED = /^(.*?)["“](.*)["”](.*)$/;
/** These marks are also apostrophes and set off code, so they quote only when they enclose all but a squash's number. */
const LOOSELY_QUOTED = /^()['‘`](.*)['’`]( \(#\d+\))?$/;
/** GitLab's line, the body that GitHub proposes, and its like with a SHA. Each makes a revert, whatever the subject. */
const REVERT_LINE = /^(?:This reverts merge request \S*!\d+|Reverts (?:[\w.-]+\/[\w.-]+#\d+|[\da-f]{7,64}))\b/m;
/** Up to what a sentence says is reverted, as in `Partially reverts abc1234` and `Reverting the first half of #12`. */
const REVERTS = String.raw`\brevert(?:s|ed|ing)? [^.#!\n]{0,50}?`;
const REVERTED_SHA = new RegExp(String.raw`${REVERTS}\b([\da-f]{7,64})\b`, 'gi');
const REVERTED_NUMBER = new RegExp(
  String.raw`${REVERTS}(?:[\w./-]*[#!]|https?:\S+/(?:pull|merge_requests)/)(\d+)\b`,
  'gi',
);
/** Not that of an issue which the revert closes. */
const NUMBER = /(?<!\b(?:fix(?:es)?|close[sd]?|resolve[sd]?|issue):? )(?<![\w/])[#!](\d+)\b/gi;
const SHA = /\b([\da-f]{7,64})\b/g;
const SQUASH_NUMBER = /\(#(\d+)\)$/g;
const LONGEST_SUBJECT = 1000;

const subjectOf = (text: string): string => (text.split('\n', 1)[0] ?? '').slice(0, LONGEST_SUBJECT).replace(/\r$/, '');

/** Without the number that a squash adds. */
const baseOf = (subject: string): string => subject.split(' (#', 1)[0] ?? '';

const captured = (text: string, pattern: RegExp): string[] =>
  Array.from(text.matchAll(pattern)).flatMap(([, capture]) => capture ?? []);

/** The number of the pull request that it is, or that it squashes or merges. */
function numberOf({ text, request }: Message): string | undefined {
  const merge = /^Merge pull request #(\d+) /.exec(text) ?? /^See merge request \S*!(\d+)$/m.exec(text);
  return request?.key ?? merge?.[1] ?? captured(subjectOf(text), SQUASH_NUMBER)[0];
}

/** That of a forge's merge commit is the title of its pull request. */
function titleOf({ text }: Message): string {
  const isForgeMerge = /^Merge pull request #|^See merge request /m.test(text);
  return baseOf(subjectOf(isForgeMerge ? (text.split('\n', 3)[2] ?? '') : text));
}

/** Undefined unless its subject starts with "revert", after any prefix, or it has a line that says so. */
export function claimOf(message: Message): RevertClaim | undefined {
  const { text } = message;
  const [isRevert, prefix = '', rest = ''] = REVERT_SUBJECT.exec(subjectOf(text)) ?? [];
  if (isRevert === undefined && !REVERT_LINE.test(text)) return undefined;
  const [, before = rest, quoted, after = ''] = LOOSELY_QUOTED.exec(rest) ?? QUOTED.exec(rest) ?? [];
  const body = isRevert === undefined ? text : text.slice(subjectOf(text).length);
  const unquoted = `${before} ${after}`;
  const subject = baseOf(quoted ?? rest);
  const numbers = (found: string[]): Reference[] => found.map((number) => ({ number }));
  const references = [
    [...captured(body, REVERTED_SHA), ...captured(unquoted, SHA)].map((sha) => ({ sha: sha.toLowerCase() })),
    numbers(captured(body, REVERTED_NUMBER)),
    numbers(captured(quoted ?? '', SQUASH_NUMBER)),
    subject ? [{ subject }] : [],
    // `time: revert "use sharding"` undoes `time: use sharding`.
    subject && prefix ? [{ subject: prefix + subject }] : [],
    numbers(captured(unquoted, NUMBER)),
  ];
  return { ...message, references };
}

/** What to look up in order to trace these. */
export function lookupsFor(claims: RevertClaim[]): Record<'shas' | 'numbers' | 'subjects', string[]> {
  const all = claims.flatMap(({ references }) => references.flat());
  return {
    shas: all.flatMap((one) => ('sha' in one ? one.sha : [])),
    numbers: all.flatMap((one) => ('number' in one ? one.number : [])),
    subjects: all.flatMap((one) => ('subject' in one ? one.subject : [])),
  };
}

/** A subject or a number means the latest earlier change of the same repository that has it. */
export function traceClaims(
  claims: RevertClaim[],
  changes: Message[],
  fullShas: ReadonlyMap<string, string>,
): DescribedRevert[] {
  const inOrder = changes.toSorted((a, b) => a.at - b.at);
  const bySubject = groupBy(inOrder, titleOf);
  const byNumber = groupBy(inOrder, numberOf);
  return claims.map(({ sha, text, at, repoIds, request, references }) => {
    const title = subjectOf(text);
    // Its own number finds its copies and the pull request that it or one of them landed, whatever that is called.
    const own = new Set([sha, ...(bySubject.get(baseOf(title)) ?? []).map((change) => change.sha)]);
    const isEarlierChange = (change: Message): boolean =>
      change.at <= at && !own.has(change.sha) && change.repoIds.some((id) => repoIds.includes(id));
    const find = (reference: Reference): string | undefined => {
      if ('sha' in reference) return fullShas.get(reference.sha);
      const alike = 'number' in reference ? byNumber.get(reference.number) : bySubject.get(reference.subject);
      return alike?.findLast(isEarlierChange)?.sha;
    };
    const found = references.map((list) => list.flatMap((one) => find(one) ?? [])).find(({ length }) => length > 0);
    const isReapplication = references.flat().some((one) => 'subject' in one && REVERT_SUBJECT.test(one.subject));
    return { sha, at, repoIds, request, title, revertedShas: [...new Set(found)], isReapplication };
  });
}

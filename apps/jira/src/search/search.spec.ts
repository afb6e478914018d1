import fc from 'fast-check';
import { conditionOf } from './search';

describe('conditionOf', () => {
  it.each([
    ['(labels = a OR labels = b) AND priority = High', '(labels = a OR labels = b) AND priority = High'],
    ['labels = a order  BY created DESC', 'labels = a'],
    ['summary ~ "order by )" OR summary ~ \'("\'', 'summary ~ "order by )" OR summary ~ \'("\''],
    ['summary ~ "a \\" )" AND labels = b\\)', 'summary ~ "a \\" )" AND labels = b\\)'],
  ])('reads %s', (jql, condition) => {
    expect(conditionOf(jql)).toBe(condition);
  });

  it.each([
    'labels = a) OR (project = OTHER',
    'labels = "(" ) OR ( labels = ")"',
    'labels = a\\() OR (labels = b\\)',
    '(labels = a',
    '(labels = a ORDER BY created)',
    'labels = "a',
    'labels = a\\',
    'ORDER BY created',
    ' ',
  ])('refuses %s', (jql) => {
    expect(conditionOf(jql)).toBeUndefined();
  });
});

/** Whether the parenthesis before `condition` is closed by the one after it, read character by character. */
function staysEnclosed(condition) {
  const characters = [...`${condition})`];
  for (let at = 0, depth = 1, quote = ''; at < characters.length; at++) {
    const character = characters[at];
    if (character === '\\') at++;
    else if (quote) quote = character === quote ? '' : quote;
    else if (`"'`.includes(character)) quote = character;
    else if (character === '(') depth++;
    else if (character === ')' && --depth === 0) return at === characters.length - 1;
  }
  return false;
}

it('lets no query out of the parentheses around it', () => {
  const query = fc.string({ unit: fc.constantFrom(...`()"'\\ \na`, ' order by '), maxLength: 8 });

  const conditions = fc.sample(query, { seed: 1, numRuns: 3000 }).flatMap((jql) => conditionOf(jql) ?? []);

  expect(conditions.length).toBeGreaterThan(100);
  expect(conditions.filter((condition) => !staysEnclosed(condition))).toEqual([]);
});

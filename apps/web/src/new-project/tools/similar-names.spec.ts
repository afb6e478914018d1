import { clearMatches, searchTermOf, similarFirst } from './similar-names';

const items = (names) => names.map((name) => ({ name }));
const namesOf = (found) => found.map(({ name }) => name);

it.each([
  ['a repository', 'Checkout', ['shop/checkout'], ['shop/checkout-docs', 'shop/search']],
  ['another spelling', 'Gift cards', ['shop/gift_cards'], ['shop/cards']],
  ["a folder's jobs", 'shop/checkout', ['Checkout/build', 'Checkout/deploy'], ['shop/search/deploy']],
  ['the whole path before the last part', 'shop/api', ['shop/api/deploy'], ['finance/api/deploy']],
  ['an escaped slash', 'shop/api', ['org/shop%2Fapi'], ['org/finance%2Fapi']],
  ['a board and not also its project', 'checkout', ['Checkout / Sprints'], ['Checkout (project CHK)']],
  ['the only name that begins so', 'ledger', ['Ledger (project LED)'], ['old-ledger', 'ledgers']],
  ['other scripts', '支付', ['商店/支付'], ['商店/搜索']],
  ['none of two namesakes', 'api', [], ['shop/api', 'finance/api']],
  ['none of two beginnings', 'checkout', [], ['checkout-build', 'checkout-deploy']],
  ['none of a large folder', 'shop', [], Array.from({ length: 21 }, (_, n) => `shop/app-${n}`)],
  ['none for a name without letters', '?', [], ['shop/checkout', '!']],
])('ticks %s', (_, hint, ticked, others) => {
  expect(namesOf(clearMatches(items([...others, ...ticked]), hint))).toEqual(ticked);
});

it('lists the closest names first, and keeps the order of the rest', () => {
  const names = ['zoo', 'app', 'checkout-docs', 'old/checkout', 'shop/checkout/deploy'];

  expect(namesOf(similarFirst(items(names), ['The app team', 'shop/checkout']))).toEqual([
    'shop/checkout/deploy',
    'old/checkout',
    'checkout-docs',
    'zoo',
    'app',
  ]);
});

it('searches for the longest word of the last part', () => {
  expect(['Team Checkout', 'department/gift-cards', '?'].map(searchTermOf)).toEqual(['checkout', 'cards', undefined]);
});

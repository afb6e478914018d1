import { DateTime } from 'luxon';
import { filterJql, HttpError, refuse, visibleTickets, type Site, type Ticket } from '../site';
import { statusOf } from '../views';
import { parseJql, type Comparison, type Condition, type Query, type Value } from './parse';

type Test = (ticket: Ticket) => boolean;

export class UnknownField extends HttpError {
  constructor(field: string) {
    super(400, `Field '${field}' does not exist or you do not have permission to view it.`);
  }
}

const TEXTS = new Map<string, (ticket: Ticket) => string[]>([
  ['id', ({ issue }) => [String(issue.id)]],
  ['key', ({ key }) => [key]],
  ['project', ({ project }) => [project.projectKey]],
  ['type', ({ issue }) => [issue.type]],
  ['issuetype', ({ issue }) => [issue.type]],
  ['status', ({ issue }) => [statusOf(issue).name]],
  ['statuscategory', ({ issue }) => [statusOf(issue).statusCategory.name]],
  ['priority', ({ issue }) => (issue.priority ? [issue.priority] : [])],
  ['labels', ({ issue }) => issue.labels],
  ['component', ({ issue }) => issue.components],
]);

const TIMES = new Map<string, (ticket: Ticket) => number>([
  ['created', ({ issue }) => issue.createdAt.getTime()],
  ['updated', ({ issue }) => issue.updatedAt.getTime()],
]);

const SORT_KEYS = new Map([...TIMES, ['key', ({ issue }) => issue.number], ['rank', ({ issue }) => issue.number]]);

const SIGNS: Partial<Record<string, number[]>> = { '=': [0], '>': [1], '>=': [0, 1], '<': [-1], '<=': [-1, 0] };

/** A bare number is milliseconds since 1970. A date has no offset, and is read in the account's zone. */
function momentOf({ timeZone, company }: Site, { text, isQuoted }: Value): number {
  if (!isQuoted && /^\d+$/.test(text)) return Number(text);
  const [, amount, unit] = /^(-?\d+)([mhdw])$/.exec(text) ?? [];
  if (unit) return company.now().getTime() + Number(amount) * 60_000 * ({ h: 60, d: 1440, w: 10_080 }[unit] ?? 1);
  const format = text.includes(' ') ? 'yyyy-MM-dd HH:mm' : 'yyyy-MM-dd';
  const time = DateTime.fromFormat(text.replaceAll('/', '-'), format, { zone: timeZone });
  return time.isValid ? time.toMillis() : refuse(400, `Date value '${text}' is invalid.`);
}

function comparisonTest(site: Site, { field, operator, values }: Comparison): Test {
  const name = field.toLowerCase();
  const [value] = values;
  const unsupported = (): never => refuse(400, `The operator '${operator}' is not supported by the '${field}' field.`);
  if (name === 'filter') {
    if (operator !== '=' || !value) return unsupported();
    const jql =
      filterJql(site, value.text) ?? refuse(400, `A value with ID '${value.text}' does not exist for 'filter'.`);
    return testOf(site, parseJql(jql).where, lenientTest);
  }
  const timeOf = TIMES.get(name);
  if (timeOf) {
    const signs = SIGNS[operator];
    if (!signs || !value) return unsupported();
    const moment = momentOf(site, value);
    return (ticket) => signs.includes(Math.sign(timeOf(ticket) - moment));
  }
  const textsOf = TEXTS.get(name);
  if (!textsOf) throw new UnknownField(field);
  if (operator.endsWith('empty')) return (ticket) => (textsOf(ticket).length === 0) === (operator === 'is empty');
  const wanted = new Set(values.map(({ text }) => text.toLowerCase()));
  const hasAny: Test = (ticket) => textsOf(ticket).some((text) => wanted.has(text.toLowerCase()));
  if (operator === '=' || operator === 'in') return hasAny;
  // As in SQL, an empty field is not unequal to anything.
  if (operator === '!=' || operator === 'not in') return (ticket) => textsOf(ticket).length > 0 && !hasAny(ticket);
  return unsupported();
}

/** A saved filter is not validated again, so a comparison with a field that has gone is false. */
function lenientTest(site: Site, comparison: Comparison): Test {
  try {
    return comparisonTest(site, comparison);
  } catch (error) {
    if (error instanceof UnknownField) return () => false;
    throw error;
  }
}

function testOf(site: Site, condition: Condition = { and: [] }, compare = comparisonTest): Test {
  if ('field' in condition) return compare(site, condition);
  if ('not' in condition) {
    const test = testOf(site, condition.not, compare);
    return (ticket) => !test(ticket);
  }
  const [parts, quantifier] = 'and' in condition ? [condition.and, 'every' as const] : [condition.or, 'some' as const];
  const tests = parts.map((part) => testOf(site, part, compare));
  return (ticket) => tests[quantifier]((test) => test(ticket));
}

/** The issues that a query finds, in its order. */
export function evaluate(site: Site, { where, order }: Query): Ticket[] {
  const keys = order.map(({ field, isDescending }) => ({
    of: SORT_KEYS.get(field) ?? refuse(400, `Not able to sort using field '${field}'.`),
    sign: isDescending ? -1 : 1,
  }));
  return visibleTickets(site)
    .filter(({ issue }) => !issue.isArchived)
    .filter(testOf(site, where))
    .sort((a, b) => keys.reduce((result, { of, sign }) => result || sign * (of(a) - of(b)), 0));
}

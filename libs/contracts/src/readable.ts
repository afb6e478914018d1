const UNITS = [
  { name: 'days', seconds: 86_400, from: 2 * 86_400 },
  { name: 'h', seconds: 3600, from: 3600 },
  { name: 'min', seconds: 60, from: 60 },
];

// Made once: `toLocaleString` with options makes a formatter for each call, which takes far longer than formatting.
const withDigits = (digits: number): Intl.NumberFormat =>
  new Intl.NumberFormat('en', { maximumFractionDigits: digits });
const [WHOLE, TENTHS, HUNDREDTHS] = [withDigits(0), withDigits(1), withDigits(2)];
const PERCENT = new Intl.NumberFormat('en', { style: 'percent', maximumFractionDigits: 1 });

/** One decimal where it still says something: 1.5, but 15. */
export function readableNumber(value: number): string {
  return (value >= 10 ? WHOLE : value >= 0.1 ? TENTHS : HUNDREDTHS).format(value);
}

export function readableDuration(seconds: number): string {
  const unit = UNITS.find(({ from }) => seconds >= from);
  return unit ? `${readableNumber(seconds / unit.seconds)} ${unit.name}` : `${Math.round(seconds)} s`;
}

export function readableRate(rate: number): string {
  return PERCENT.format(rate);
}

/** `a`, `a and b`, or the first few and how many more there are. */
export function listed(items: string[], limit = 3): string {
  const shown = items.length > limit ? [...items.slice(0, limit), `${items.length - limit} more`] : items;
  return new Intl.ListFormat('en-GB').format(shown);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

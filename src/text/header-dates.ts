/** The dates of mail and RSS (RFC 822, as it is really written) and of Atom (RFC 3339). */
import { monthStartingWith } from '../files/month-names';
import { withoutMarks } from './characters';
import { clockOf } from './dates';

export interface HeaderDate {
  /** Milliseconds since 1970. */
  readonly published: number;
  /** Minutes by which the sender's clock is ahead of UTC. */
  readonly zone: number;
}

const ZONE_HOURS: Readonly<Partial<Record<string, number>>> = {
  EDT: -4,
  EST: -5,
  CDT: -5,
  CST: -6,
  MDT: -6,
  MST: -7,
  PDT: -7,
  PST: -8,
  BST: 1,
  CET: 1,
  CEST: 2,
  EET: 2,
  EEST: 3,
  JST: 9,
  AEST: 10,
  AEDT: 11,
};
const DAYS = [
  /(?<year>\d{4})[-/](?<month>\d\d?)[-/](?<day>\d\d?)/,
  /(?<![\d:])(?<day>\d\d?)(?:st|nd|rd|th)?[\s.-]+(?<month>[a-z]{3,})[\s.,-]+(?<year>\d{4}|\d\d(?![\d:]))/i,
  /\b(?<month>[a-z]{3,})\.?\s+(?<day>\d\d?)(?:st|nd|rd|th)?,?\s+(?:\d\d?:[\d:]+\s+(?:\S+\s+)?)?(?<year>\d{4})/i,
];
const TIME = /(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)?\s*([ap]m)?\s*(?:(?:GMT|UTC)?([+-])(\d\d):?(\d\d)?|([a-z]+))?/i;

export function parseHeaderDate(written: string | undefined): HeaderDate | undefined {
  const text = withoutMarks(written?.slice(0, 100) ?? '');
  const { year, month = '', day } = DAYS.map((form) => form.exec(text)?.groups).find(Boolean) ?? {};
  const [, hour = 0, minute = 0, second = 0, half, sign, hours, minutes = 0, name = ''] = TIME.exec(text) ?? [];
  const clock = clockOf(
    Number(year) + (year?.length === 2 ? (Number(year) < 70 ? 2000 : 1900) : 0),
    Number(month) || (monthStartingWith(month) ?? 0),
    Number(day),
    half ? (Number(hour) % 12) + (/^p/i.test(half) ? 12 : 0) : Number(hour),
    Number(minute),
    Math.min(59, Number(second)),
  );
  // Programs write the year 1, or 1970, for a date that they lack.
  if (clock === undefined || clock < 86_400_000) return undefined;
  const stated = 60 * Number(hours) + Number(minutes);
  const zone = sign ? (sign === '-' ? 0 - stated : stated) : 60 * (ZONE_HOURS[name.toUpperCase()] ?? 0);
  return { published: clock - 60_000 * zone, zone };
}

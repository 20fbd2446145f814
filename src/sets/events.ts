/** Groups shots into events: runs without a long gap. Webviews may import this, so nothing here may need Node. */
import type { WallClock } from '../text/dates';
import { DAY_MS } from '../text/time-zones';

const USUAL_EVENT_GAP_MS = 6 * 3_600_000;

export interface ShotTime {
  /** What the clock at the place showed. */
  readonly clock: WallClock;
  /** False if only the day is known. */
  readonly hasTime: boolean;
  /** Milliseconds since 1970, if that is known. */
  readonly instant?: number | undefined;
}

/**
 * Returns a function that places each of these times on one scale. That is UTC if all of them know it, which is right
 * across zones and daylight saving. Otherwise it is the clock, since the cameras of one trip mostly show the same.
 */
export function scaleOf(times: readonly ShotTime[]): (time: ShotTime) => number {
  const knowInstants = times.every(({ hasTime, instant }) => !hasTime || instant !== undefined);
  if (!knowInstants) return ({ clock }) => clock;
  // A day without a time starts when it does for the other shots of that day.
  const shifts = new Map<number, number>();
  for (const { clock, instant } of times) {
    if (instant !== undefined)
      shifts.set(dayOf(clock), Math.min(instant - clock, shifts.get(dayOf(clock)) ?? Infinity));
  }
  return ({ clock, instant }) => instant ?? clock + (shifts.get(dayOf(clock)) ?? 0);
}

const dayOf = (clock: WallClock): number => Math.floor(clock / DAY_MS);

/**
 * Returns the events in order, each with its shots in order. A shot of which only the day is known comes last in the
 * first event that starts on that day, or else in one that lasts into it. It never joins two events into one.
 */
export function groupIntoEvents<Shot extends ShotTime>(shots: readonly Shot[], gapMs = USUAL_EVENT_GAP_MS): Shot[][] {
  const placeOf = scaleOf(shots);
  const inOrder = shots.toSorted((one, other) => placeOf(one) - placeOf(other));
  const events: Shot[][] = [];
  const byDay = new Map<number, Shot[]>();
  for (const shot of inOrder.filter(({ hasTime }) => hasTime)) {
    const previous = events.at(-1)?.at(-1);
    if (!previous || placeOf(shot) - placeOf(previous) > gapMs) events.push([]);
    const [event, day] = [events.at(-1)!, dayOf(shot.clock)];
    event.push(shot);
    const known = byDay.get(day);
    if (!known || dayOf(known[0]!.clock) !== day) byDay.set(day, event);
  }
  for (const shot of inOrder.filter(({ hasTime }) => !hasTime)) {
    const day = dayOf(shot.clock);
    if (!byDay.has(day)) byDay.set(day, events[events.push([]) - 1]!);
    byDay.get(day)!.push(shot);
  }
  return events.sort(([one], [other]) => placeOf(one!) - placeOf(other!));
}

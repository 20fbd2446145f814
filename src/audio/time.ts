import { twoDigits } from '../text/numerals';

/** Formats seconds as `3:07`, `1:02:03`, or with decimals `3:07.25`. It rounds down, as a clock does. */
export function formatTime(seconds: number, decimals = 0): string {
  const ticks = Math.floor(Math.max(0, seconds) * 10 ** decimals + 1e-6);
  const whole = Math.floor(ticks / 10 ** decimals);
  const minutes = Math.floor(whole / 60);
  const head = minutes < 60 ? String(minutes) : `${Math.floor(minutes / 60)}:${twoDigits(minutes % 60)}`;
  const fraction = decimals > 0 ? `.${String(ticks % 10 ** decimals).padStart(decimals, '0')}` : '';
  return `${head}:${twoDigits(whole % 60)}${fraction}`;
}

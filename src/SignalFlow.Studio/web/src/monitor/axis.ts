import { clock } from '../format';

/** The next of 1, 2, 5, 10 and so on. */
export function rounded(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 2, 5].find((step) => step * power >= value) ?? 10);
}

/** Round values from low to high, no more than about `most` of them. */
export function ticks(low: number, high: number, most: number): number[] {
  if (!(high > low)) return [low];
  const step = rounded((high - low) / most);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** Minutes and seconds, with a fraction only where there is one. */
export function timeLabel(seconds: number): string {
  const hundredths = Math.round(Math.abs(seconds) * 100);
  const fraction = String((hundredths % 100) / 100).slice(1);
  return `${seconds < 0 && hundredths > 0 ? '−' : ''}${clock(hundredths / 100)}${fraction}`;
}

/** Three significant digits, without an exponent where one can be avoided. */
export function figure(value: number | null | undefined): string {
  if (value == null) return '–';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e6)) return value.toExponential(1);
  return size >= 100 ? value.toFixed(0) : String(Number(value.toPrecision(3)));
}

export function perSecond(value: number | null): string {
  if (value === null) return '–';
  if (value >= 1e6) return `${figure(value / 1e6)}M/s`;
  return value >= 1e4 ? `${figure(value / 1e3)}k/s` : `${value < 1 ? Number(value.toFixed(2)) : figure(value)}/s`;
}

export function duration(seconds: number | null): string {
  if (seconds === null) return '–';
  const [value, unit] = Math.abs(seconds) >= 1 ? [seconds, 's'] : Math.abs(seconds) >= 1e-3 ? [seconds * 1e3, 'ms'] : [seconds * 1e6, 'µs'];
  return `${value.toFixed(Math.abs(value) < 10 ? 1 : 0)} ${unit}`;
}

export function clock(seconds: number): string {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

export function unitOf(unit: string | null): string {
  return unit === 'uV' ? 'µV' : (unit ?? '');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

import { MAX_NUMBERED } from './Bars';

/** Features that are spectra, whose values are named as in Oz@12.5. */
export interface Spectra {
  channels: string[];
  hertz: number[];
  /** For each channel and frequency, the index of its value. */
  places: (number | undefined)[][];
}

/** Null for other features, and for so few that bars are clearer. */
export function spectraOf(names: string[]): Spectra | null {
  if (names.length <= MAX_NUMBERED) return null;
  const curves = new Map<string, Map<number, number>>();
  for (const [index, name] of names.entries()) {
    const [, channel, frequency] = /^(.*)@(\d+(?:\.\d+)?)$/.exec(name) ?? [];
    if (channel === undefined) return null;
    curves.set(channel, (curves.get(channel) ?? new Map<number, number>()).set(Number(frequency), index));
  }
  const hertz = [...new Set([...curves.values()].flatMap((curve) => [...curve.keys()]))].sort((a, b) => a - b);
  if (hertz.length < 2) return null;
  return { channels: [...curves.keys()], hertz, places: [...curves.values()].map((curve) => hertz.map((each) => curve.get(each))) };
}

/** The values of each channel, by frequency. */
export function curvesOf({ places }: Spectra, values: (number | null)[]): (number | null)[][] {
  return places.map((row) => row.map((index) => values[index ?? -1] ?? null));
}

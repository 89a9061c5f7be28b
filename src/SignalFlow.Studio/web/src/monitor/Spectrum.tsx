import { useMemo, useState } from 'react';
import { figure, unitOf } from '../format';
import { useColours } from '../shell/hooks';
import type { Feed } from '../state/run';
import type { PowerDensity } from '../wire';
import { Plot, type PlotStyle } from './Plot';

const TOP_HERTZ = 70;
const RANGE_DB = 60;

export function Spectrum({ feed, spectrum }: { feed: Feed; spectrum: PowerDensity }) {
  const colours = useColours();
  const [channel, setChannel] = useState(0);
  const [pointed, setPointed] = useState<number | null>(null);
  const data = useMemo(() => decibels(spectrum, feed.names.length, channel), [spectrum, feed.names.length, channel]);
  const style = useMemo(
    (): PlotStyle => ({
      lines: [
        { colour: colours.soft, width: 1 },
        { colour: colours.traces[0], width: 2 },
      ],
      xLabel: (tick) => `${tick} Hz`,
      yLabel: (tick) => `${tick} dB`,
      yRange: (low, high) => [Math.max(Math.floor(low / 10) * 10, Math.ceil(high / 10) * 10 - RANGE_DB), Math.ceil(high / 10) * 10],
    }),
    [colours],
  );

  const [hertz, , own] = data;
  const peak = own.reduce<number>(
    (best, value, bin) => ((hertz[bin] ?? 0) >= 4 && (value ?? -Infinity) > (own[best] ?? -Infinity) ? bin : best),
    -1,
  );
  const bin = pointed ?? peak;
  return (
    <div className="spectrum">
      <Plot label="Spectrum" style={style} data={data} onPoint={setPointed} />
      <footer>
        <select aria-label="Channel" value={channel} onChange={(event) => setChannel(Number(event.target.value))}>
          {feed.names.map((name, index) => (
            <option key={index} value={index}>
              {name}
            </option>
          ))}
        </select>
        <span>
          {pointed === null && 'Peak above 4 Hz: '}
          {figure(hertz[bin])} Hz, {figure(own[bin])} dB
        </span>
        <span className="spacer" />
        <span className="aside">Grey is the mean of all channels · 0 dB is 1 {unitOf(feed.unit) || 'unit'}²/Hz</span>
      </footer>
    </div>
  );
}

function decibels({ step, bins }: PowerDensity, channels: number, channel: number): [number[], (number | null)[], (number | null)[]] {
  const count = Math.min(bins.length / channels - 1, Math.floor(TOP_HERTZ / step));
  const rows = Array.from({ length: count }, (_, index) => bins.slice((index + 1) * channels, (index + 2) * channels));
  const level = (power: number | null | undefined) => (power ? 10 * Math.log10(power) : null);
  return [
    rows.map((_, index) => (index + 1) * step),
    rows.map((row) => level(row.reduce<number>((sum, power) => sum + (power ?? 0), 0) / channels)),
    rows.map((row) => level(row[channel])),
  ];
}

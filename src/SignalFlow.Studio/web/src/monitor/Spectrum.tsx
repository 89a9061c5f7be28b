import { useEffect, useMemo, useRef, useState } from 'react';
import uPlot from 'uplot';
import { figure, unitOf } from '../format';
import { useColours, useSize } from '../shell/hooks';
import type { Feed } from '../state/run';
import type { PowerDensity } from '../wire';

const TOP_HERTZ = 70;
const RANGE_DB = 60;

export function Spectrum({ feed, spectrum }: { feed: Feed; spectrum: PowerDensity }) {
  const [frame, { width, height }] = useSize<HTMLDivElement>();
  const colours = useColours();
  const plot = useRef<uPlot>(null);
  const [channel, setChannel] = useState(0);
  const [pointed, setPointed] = useState<number | null>(null);
  const data = useMemo(() => decibels(spectrum, feed.names.length, channel), [spectrum, feed.names.length, channel]);

  useEffect(() => {
    if (!frame.current || width === 0) return;
    const line = { stroke: colours.line, width: 1 };
    const axis = { stroke: colours.soft, grid: line, ticks: { show: false }, font: "11px 'Inter Variable', sans-serif" };
    const options: uPlot.Options = {
      width,
      height,
      padding: [12, 24, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false } },
      scales: {
        x: { time: false },
        y: {
          range: (_, low, high) => [Math.max(Math.floor(low / 10) * 10, Math.ceil(high / 10) * 10 - RANGE_DB), Math.ceil(high / 10) * 10],
        },
      },
      axes: [
        { ...axis, size: 26, values: (_, ticks) => ticks.map((tick) => `${tick} Hz`) },
        { ...axis, size: 58, values: (_, ticks) => ticks.map((tick) => `${tick} dB`) },
      ],
      series: [
        {},
        { stroke: colours.soft, width: 1, points: { show: false } },
        { stroke: colours.traces[0], width: 2, points: { show: false } },
      ],
      hooks: { setCursor: [(self) => setPointed(self.cursor.idx ?? null)] },
    };
    const made = (plot.current = new uPlot(options, [[], [], []], frame.current));
    return () => made.destroy();
  }, [frame, width, height, colours]);
  useEffect(() => plot.current?.setData(data), [data, width, height, colours]);

  const [hertz, , own] = data;
  const peak = own.reduce<number>(
    (best, value, bin) => ((hertz[bin] ?? 0) >= 4 && (value ?? -Infinity) > (own[best] ?? -Infinity) ? bin : best),
    -1,
  );
  const bin = pointed ?? peak;
  return (
    <div className="spectrum">
      <div className="plot" ref={frame} role="img" aria-label="Spectrum" />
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
        <span>Grey is the mean of all channels · 0 dB is 1 {unitOf(feed.unit) || 'unit'}²/Hz</span>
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

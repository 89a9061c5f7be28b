import { useEffect, useMemo, useRef } from 'react';
import { figure } from '../format';
import { useSize } from '../shell/hooks';
import { timeLabel } from './axis';

const LABEL_HEIGHT = 18;
const LABEL_WIDTH = 70;
// One artefact would otherwise take all the shades.
const CLIPPED_SHARE = 0.01;
const MOST_SORTED = 4096;
// From dark blue to yellow, rising steadily in lightness.
const SHADES = [
  [24, 28, 84],
  [36, 104, 150],
  [52, 176, 138],
  [250, 228, 70],
];

export interface Column {
  time: number;
  values: (number | null)[];
}

function shade(share: number, colour: number): number {
  const place = Math.max(0, Math.min(1, share)) * (SHADES.length - 1);
  const index = Math.min(SHADES.length - 2, Math.floor(place));
  const from = SHADES[index]?.[colour] ?? 0;
  return from + (place - index) * ((SHADES[index + 1]?.[colour] ?? 0) - from);
}

function rangeOf(columns: Column[]): { low?: number; high?: number } {
  const stride = Math.ceil((columns.length * (columns[0]?.values.length ?? 1)) / MOST_SORTED);
  const some = columns.filter((_, index) => index % stride === 0).flatMap((column) => column.values);
  const sorted = Float64Array.from(some.filter((value) => value !== null)).sort();
  const clipped = Math.floor(CLIPPED_SHARE * sorted.length);
  return { low: sorted[clipped], high: sorted.at(-1 - clipped) };
}

/** A column for each epoch, and a row for each name. */
export function HeatMap({ names, columns, note }: { names: string[]; columns: Column[]; note: string }) {
  const [frame, { width, height }] = useSize<HTMLDivElement>();
  const canvas = useRef<HTMLCanvasElement>(null);
  const { low = 0, high = 0 } = useMemo(() => rangeOf(columns), [columns]);

  useEffect(() => {
    const image = new ImageData(columns.length, names.length);
    for (const [x, { values }] of columns.entries()) {
      for (const [y, value] of values.entries()) {
        if (value === null) continue;
        const pixel = 4 * (y * columns.length + x);
        for (let colour = 0; colour < 3; colour++) image.data[pixel + colour] = shade((value - low) / (high - low || 1), colour);
        image.data[pixel + 3] = 255;
      }
    }
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
  }, [columns, names.length, low, high]);

  const everyRow = Math.ceil((LABEL_HEIGHT * names.length) / Math.max(1, height));
  const everyColumn = Math.ceil((LABEL_WIDTH * columns.length) / Math.max(1, width));
  return (
    <div className="heat-map">
      <div className="channel-names">
        {names.map(
          (name, row) =>
            row % everyRow === everyRow >> 1 && (
              <span key={row} title={name} style={{ top: `${(100 * (row + 0.5)) / names.length}%` }}>
                {name}
              </span>
            ),
        )}
      </div>
      <div className="plot" ref={frame}>
        <canvas ref={canvas} width={columns.length} height={names.length} role="img" aria-label="History" />
      </div>
      <div className="times">
        {columns.map(
          ({ time }, index) =>
            index % everyColumn === everyColumn >> 1 && (
              <span key={index} style={{ left: `${(100 * (index + 0.5)) / columns.length}%` }}>
                {timeLabel(Math.round(10 * time) / 10)}
              </span>
            ),
        )}
      </div>
      <footer>
        <span className="note" title={note}>
          {note}
        </span>
        {figure(low)}
        <i className="shades" style={{ background: `linear-gradient(90deg, ${SHADES.map((each) => `rgb(${each.join()})`).join()})` }} />
        {figure(high)}
      </footer>
    </div>
  );
}

import { Minus, Plus } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { figure, unitOf } from '../format';
import { useColours, useSize } from '../shell/hooks';
import type { Feed } from '../state/run';
import { rounded, timeLabel } from './axis';
import type { SignalBuffer } from './SignalBuffer';
import { AXIS_HEIGHT, TracePainter } from './TracePainter';

const MAX_ROWS = 64;
const GROUP = 16;
const LABEL_HEIGHT = 12;

export function Traces({ feed, buffer }: { feed: Feed; buffer: SignalBuffer }) {
  const [frame, { width, height }] = useSize<HTMLDivElement>();
  const canvas = useRef<HTMLCanvasElement>(null);
  const colours = useColours();
  const [seconds, setSeconds] = useState(8);
  const [range, setRange] = useState(0);
  const [chosenSpacing, setSpacing] = useState<number | null>(null);
  const fitting = useFittingSpacing(buffer);
  const spacing = chosenSpacing ?? fitting;
  const ranges = rangesOf(buffer.channels);
  const [firstChannel, channels] = ranges[range] ?? [0, 1];
  const samples = buffer.scrolls ? seconds * buffer.rate : Math.max(1, buffer.end - 1);

  useEffect(() => {
    const element = canvas.current;
    if (!element || width === 0 || height === 0) return;
    [element.width, element.height] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
    const painter = new TracePainter(element, buffer, { firstChannel, channels, samples, spacing, colours });
    let before = performance.now();
    const draw = (now: number) => {
      if (painter.advance(Math.max(0, now - before) / 1000)) describe(element, buffer);
      before = now;
      request = requestAnimationFrame(draw);
    };
    let request = 0;
    draw(before);
    return () => cancelAnimationFrame(request);
  }, [buffer, width, height, firstChannel, channels, samples, spacing, colours]);

  const epoch = feed.items.at(-1);
  const every = Math.max(1, Math.ceil((LABEL_HEIGHT * (channels + 1)) / Math.max(1, height - AXIS_HEIGHT)));
  return (
    <div className="traces">
      <div className="channel-names" style={{ marginBottom: AXIS_HEIGHT }}>
        {feed.names.slice(firstChannel, firstChannel + channels).map(
          (name, place) =>
            place % every === 0 && (
              <span key={place} title={name} style={{ top: `${(100 * (place + 1)) / (channels + 1)}%` }}>
                {name}
              </span>
            ),
        )}
      </div>
      <div className="plot" ref={frame}>
        <canvas ref={canvas} role="img" aria-label="Traces" />
      </div>
      <footer>
        {buffer.scrolls ? (
          <select aria-label="Seconds shown" value={seconds} onChange={(event) => setSeconds(Number(event.target.value))}>
            {[2, 4, 8, 12].map((each) => (
              <option key={each} value={each}>
                last {each} s
              </option>
            ))}
          </select>
        ) : (
          <span>
            An epoch of {figure(buffer.end / buffer.rate)} s{epoch && ` at ${timeLabel(epoch.start - feed.origin)}`}
            {epoch?.truth != null && `, class ${epoch.truth}`}
          </span>
        )}
        {ranges.length > 1 && (
          <select aria-label="Channels shown" value={range} onChange={(event) => setRange(Number(event.target.value))}>
            {ranges.map(([first, count], index) => (
              <option key={index} value={index}>
                channels {first + 1} to {first + count}
              </option>
            ))}
          </select>
        )}
        <span className="spacer" />
        <span>
          <span className="aside">{figure(buffer.rate)} Hz · offsets removed · </span>
          {figure(spacing)} {unitOf(feed.unit)} <span className="wordy">between lines</span>
        </span>
        <button className="icon" aria-label="Smaller traces" onClick={() => setSpacing(rounded(spacing * 1.9))}>
          <Minus />
        </button>
        <button className="icon" aria-label="Larger traces" onClick={() => setSpacing(rounded(spacing / 2.6))}>
          <Plus />
        </button>
      </footer>
    </div>
  );
}

// A canvas says nothing to a screen reader by itself.
function describe(canvas: HTMLCanvasElement, buffer: SignalBuffer): void {
  const marker = buffer.marks.findLast((mark) => mark.text !== null)?.text;
  const last = buffer.ticks(buffer.start, buffer.end, 1).at(-1);
  const time = last && buffer.scrolls ? `Up to ${timeLabel(last.time)}` : null;
  if (canvas.ariaDescription !== time) canvas.ariaDescription = time;
  const label = marker == null ? 'Traces' : `Traces, last marker ${marker}`;
  if (canvas.ariaLabel !== label) canvas.ariaLabel = label;
}

function rangesOf(channels: number): [first: number, count: number][] {
  const groups = (size: number) =>
    Array.from({ length: Math.ceil(channels / size) }, (_, index): [number, number] => [
      index * size,
      Math.min(size, channels - index * size),
    ]);
  return channels > GROUP ? [...groups(MAX_ROWS), ...groups(GROUP)] : groups(GROUP);
}

// Follows the signal's size only when it is far off, so that the scale does not jump about.
function useFittingSpacing(buffer: SignalBuffer): number {
  const [spacing, setSpacing] = useState(() => rounded(6 * buffer.typicalSize() || 50));
  useEffect(() => {
    const timer = setInterval(() => {
      const wanted = 6 * buffer.typicalSize();
      setSpacing((before) => (wanted > 0 && (wanted > 1.5 * before || wanted < before / 4) ? rounded(wanted) : before));
    }, 500);
    return () => clearInterval(timer);
  }, [buffer]);
  return spacing;
}

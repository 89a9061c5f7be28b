import { figure } from '../format';
import type { Colours } from '../shell/hooks';
import { rounded, timeLabel } from './axis';
import type { SignalBuffer } from './SignalBuffer';

const LAG_SECONDS = 0.22;
const EASE_SECONDS = 0.08;
const TICK_SPACING = 70;

/** Of the time axis under the traces, in CSS pixels. */
export const AXIS_HEIGHT = 18;

export interface TraceView {
  firstChannel: number;
  channels: number;
  /** Across the whole width. */
  samples: number;
  /** From one channel's line to the next, in the signal's unit. */
  spacing: number;
  colours: Colours;
}

/**
 * Scrolls traces across a canvas. Each column of pixels is painted once, into a ring, as the range that the signal covers in it.
 * A frame therefore costs its few new columns and a copy, however many samples are on screen.
 */
export class TracePainter {
  private readonly ring = document.createElement('canvas');
  private readonly pen: CanvasRenderingContext2D | null;
  private readonly screen: CanvasRenderingContext2D | null;
  private readonly perColumn: number;
  private readonly tickSeconds: number;
  private painted = -Infinity;
  private shown = -Infinity;
  private speed = 0;

  constructor(
    canvas: HTMLCanvasElement,
    private readonly buffer: SignalBuffer,
    private readonly view: TraceView,
  ) {
    [this.ring.width, this.ring.height] = [canvas.width, Math.max(1, canvas.height - Math.round(AXIS_HEIGHT * devicePixelRatio))];
    this.pen = this.ring.getContext('2d', { alpha: false });
    this.screen = canvas.getContext('2d', { alpha: false });
    this.perColumn = view.samples / canvas.width;
    this.tickSeconds = rounded((TICK_SPACING * devicePixelRatio * this.perColumn) / buffer.rate);
  }

  /** Draws the next frame, and tells whether anything moved. */
  advance(seconds: number): boolean {
    const { pen, screen, ring } = this;
    const last = this.buffer.end - 1;
    // Samples come in bursts. Chasing them from a little way behind turns that into an even speed.
    this.speed += (Math.min(last - this.shown, this.view.samples) / LAG_SECONDS - this.speed) * Math.min(1, seconds / EASE_SECONDS);
    this.shown = Math.min(last, this.shown + this.speed * seconds);
    if (last - this.shown > this.view.samples) [this.shown, this.speed] = [last, 0];

    const edge = Math.floor(this.shown / this.perColumn + 1e-6);
    if (!pen || !screen || edge <= this.painted) return false;
    this.paint(pen, Math.max(this.painted, edge - ring.width), edge);
    this.painted = edge;
    const seam = this.placeOf(edge);
    screen.drawImage(ring, -seam, 0);
    screen.drawImage(ring, ring.width - seam, 0);
    this.drawMarks(screen, edge - ring.width);
    this.drawAxis(screen, edge - ring.width);
    return true;
  }

  private placeOf(column: number): number {
    return ((column % this.ring.width) + this.ring.width) % this.ring.width;
  }

  private paint(pen: CanvasRenderingContext2D, from: number, to: number): void {
    const { buffer, perColumn, view } = this;
    const row = this.ring.height / (view.channels + 1);
    const [scale, weight] = [row / view.spacing, devicePixelRatio * (row / devicePixelRatio < 12 ? 0.6 : 1)];
    const ticks = buffer.ticks((from - 1) * perColumn, (to + 1) * perColumn, this.tickSeconds);
    const ruled = new Set(ticks.map((tick) => Math.floor(tick.at / perColumn)));
    for (let column = from; column < to; column++) {
      pen.fillStyle = ruled.has(column) ? view.colours.line : view.colours.panel;
      pen.fillRect(this.placeOf(column), 0, 1, this.ring.height);
    }
    for (let place = 0; place < view.channels; place++) {
      const channel = view.firstChannel + place;
      pen.fillStyle = view.colours.traces[channel % view.colours.traces.length] ?? view.colours.ink;
      for (let column = Math.max(from, Math.ceil(buffer.start / perColumn)); column < to; column++) {
        const [left, right] = [column * perColumn, Math.min((column + 1) * perColumn, buffer.end - 1)];
        const [first, final] = [this.between(left, channel), this.between(right, channel)];
        let [low, high] = [Math.min(first, final), Math.max(first, final)];
        for (let t = Math.ceil(left); t < right; t++) {
          low = Math.min(low, buffer.at(t, channel));
          high = Math.max(high, buffer.at(t, channel));
        }
        // A missing value makes these NaN, for which a canvas draws nothing.
        pen.fillRect(this.placeOf(column), (place + 1) * row - high * scale - weight / 2, 1, (high - low) * scale + weight);
      }
    }
  }

  private between(position: number, channel: number): number {
    const sample = Math.floor(position);
    const before = this.buffer.at(sample, channel);
    return position === sample ? before : before + (position - sample) * (this.buffer.at(sample + 1, channel) - before);
  }

  private drawAxis(screen: CanvasRenderingContext2D, firstColumn: number): void {
    const { buffer, perColumn, ring } = this;
    const pixel = devicePixelRatio;
    screen.fillStyle = this.view.colours.panel;
    screen.fillRect(0, ring.height, ring.width, screen.canvas.height - ring.height);
    screen.fillStyle = this.view.colours.soft;
    screen.font = `${10.5 * pixel}px 'Inter Variable', sans-serif`;
    let free = 0;
    for (const { at, time } of buffer.ticks(firstColumn * perColumn, (firstColumn + ring.width) * perColumn, this.tickSeconds)) {
      const label = buffer.scrolls ? timeLabel(time) : `${figure(time)} s`;
      const { width } = screen.measureText(label);
      const left = Math.floor(at / perColumn) - firstColumn - width / 2;
      if (left < free || left + width > ring.width) continue;
      screen.fillText(label, left, ring.height + (AXIS_HEIGHT * pixel) / 2);
      free = left + width + 6 * pixel;
    }
  }

  private drawMarks(screen: CanvasRenderingContext2D, firstColumn: number): void {
    const [pixel, { colours }] = [devicePixelRatio, this.view];
    screen.font = `600 ${11 * pixel}px 'Inter Variable', sans-serif`;
    screen.textBaseline = 'middle';
    for (const { at, text } of this.buffer.marks) {
      const x = Math.floor(at / this.perColumn) - firstColumn;
      if (x < 0 || x > this.ring.width) continue;
      const label = text ?? 'break';
      screen.fillStyle = text === null ? colours.soft : colours.mark;
      screen.fillRect(x, 0, Math.ceil(pixel), this.ring.height);
      screen.fillRect(x, 0, screen.measureText(label).width + 10 * pixel, 16 * pixel);
      screen.fillStyle = colours.panel;
      screen.fillText(label, x + 5 * pixel, 8.5 * pixel);
    }
  }
}

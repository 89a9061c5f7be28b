import type { Anchor, Mark } from '../wire';

const SECONDS = 12;
const MAX_VALUES = 1 << 22;
const BASELINE_SECONDS = 1;

export function decodeSamples(base64: string): Float32Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Float32Array(bytes.buffer);
}

/** Recent samples without their offsets, which in raw EEG are far larger than the signal. Samples are numbered as the server's cursor is. */
export class SignalBuffer {
  start = 0;
  end = 0;
  marks: Mark[] = [];
  private anchors: Anchor[] = [];
  private readonly values: Float32Array;
  private readonly baselines: Float64Array;

  private constructor(
    readonly channels: number,
    readonly rate: number,
    private readonly capacity: number,
    readonly scrolls: boolean,
  ) {
    this.values = new Float32Array(capacity * channels);
    this.baselines = new Float64Array(channels).fill(NaN);
  }

  static scrolling(channels: number, rate: number): SignalBuffer {
    return new SignalBuffer(channels, rate, Math.ceil(Math.min(rate * SECONDS, MAX_VALUES / channels)), true);
  }

  static ofEpoch(samples: Float32Array, channels: number, rate: number, anchors: Anchor[]): SignalBuffer {
    const buffer = new SignalBuffer(channels, rate, samples.length / channels, false);
    buffer.append(samples, buffer.capacity, [], anchors);
    return buffer;
  }

  append(samples: Float32Array, end: number, marks: Mark[], anchors: Anchor[]): void {
    this.anchors = anchors;
    const { channels, baselines } = this;
    const count = samples.length / channels;
    const first = end - count;
    const breaks = new Set(marks.filter((mark) => mark.text === null).map((mark) => mark.at));
    const follow = this.scrolls ? Math.min(1, 1 / (BASELINE_SECONDS * this.rate)) : 0;
    if (first !== this.end) this.start = first;
    for (let t = 0; t < count; t++) {
      if (first + t === this.start || breaks.has(first + t)) this.settle(samples.subarray(t * channels));
      const row = ((first + t) % this.capacity) * channels;
      for (let c = 0; c < channels; c++) {
        const value = samples[t * channels + c] ?? NaN;
        const baseline = baselines[c] ?? NaN;
        this.values[row + c] = value - baseline;
        if (Number.isFinite(value)) baselines[c] = Number.isFinite(baseline) ? baseline + follow * (value - baseline) : value;
      }
    }
    [this.start, this.end, this.marks] = [Math.max(this.start, end - this.capacity), end, marks];
  }

  /** The times from one sample to another that are multiples of a step, each with its place. A break may skip some. */
  ticks(from: number, to: number, step: number): Anchor[] {
    return this.anchors.flatMap(({ at, time }, index) => {
      const timeOf = (sample: number) => time + (sample - at) / this.rate;
      const last = timeOf(Math.min(to, this.anchors[index + 1]?.at ?? Infinity));
      const found: Anchor[] = [];
      for (let n = Math.ceil(timeOf(Math.max(from, at)) / step); n * step < last; n++)
        found.push({ at: at + (n * step - time) * this.rate, time: n * step });
      return found;
    });
  }

  at(sample: number, channel: number): number {
    return this.values[(sample % this.capacity) * this.channels + channel] ?? NaN;
  }

  /** The size of a typical channel over the last seconds: the median of the channels' mean magnitudes. */
  typicalSize(): number {
    const from = Math.max(this.start, this.end - Math.ceil(3 * this.rate));
    const stride = Math.max(1, Math.floor((this.end - from) / 251));
    const sizes = Array.from({ length: this.channels }, (_, channel) => {
      let [sum, count] = [0, 0];
      for (let t = from; t < this.end; t += stride, count++) sum += Math.abs(this.at(t, channel)) || 0;
      return sum / count;
    });
    const usable = sizes.filter((size) => size > 0 && Number.isFinite(size)).sort((a, b) => a - b);
    return usable[usable.length >> 1] ?? 0;
  }

  private settle(samples: Float32Array): void {
    const count = Math.min(samples.length / this.channels, this.scrolls ? Math.ceil(this.rate / 2) : Infinity);
    for (let c = 0; c < this.channels; c++) {
      let sum = 0;
      for (let t = 0; t < count; t++) sum += samples[t * this.channels + c] ?? NaN;
      this.baselines[c] = sum / count;
    }
  }
}

import type { Target } from './targets';

const GAMMA = 2.2;
const MEASURED_FRAMES = 45;

/** The grey level, from 0 to 1, at which a target's light follows a sine. */
export function greyLevel({ frequency, phase }: Target, seconds: number): number {
  return (0.5 + 0.5 * Math.sin(Math.PI * (2 * frequency * seconds + phase))) ** (1 / GAMMA);
}

/** The refresh rate behind frame time stamps in milliseconds. Frames that came late do not count. */
export function refreshRate(stamps: number[]): number {
  const intervals = stamps.slice(1).map((stamp, index) => stamp - (stamps[index] ?? 0));
  const usual = intervals.toSorted((a, b) => a - b)[Math.floor(intervals.length / 4)] ?? NaN;
  const regular = intervals.filter((interval) => Math.abs(interval / usual - 1) < 0.3);
  return (1000 * regular.length) / regular.reduce((sum, interval) => sum + interval, 0);
}

export function framesDropped(milliseconds: number, refresh: number): number {
  return Math.max(0, Math.round((milliseconds * refresh) / 1000) - 1);
}

/** Why the screen cannot show a target, if it cannot. At half the refresh rate a sine is lost, and the margin allows for error in measuring that. */
export function refusal(target: Target, targets: Target[], refresh: number | null): string | undefined {
  const { frequency, label } = target;
  if (!(frequency > 0) || !Number.isFinite(target.phase)) return `Target ${label} needs a frequency above 0 Hz and a phase.`;
  if (refresh !== null && frequency >= 0.49 * refresh) {
    return `A ${refresh.toFixed(0)} Hz screen cannot show ${frequency} Hz. Keep every frequency below ${(0.49 * refresh).toFixed(1)} Hz.`;
  }
  if (targets.some((other) => other !== target && other.frequency === frequency))
    return `Two targets have ${frequency} Hz. Give each its own frequency.`;
  return undefined;
}

export function firstRefusal(targets: Target[], refresh: number | null): string | undefined {
  return targets.map((target) => refusal(target, targets, refresh)).find(Boolean);
}

/** Calls back with each frame's time stamp until that returns false. */
export function eachFrame(signal: AbortSignal, draw: (stamp: number) => boolean): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    // A hidden page gets no frames, so stopping cannot wait for one.
    const abort = () => reject(signal.reason as Error);
    signal.addEventListener('abort', abort);
    requestAnimationFrame(function frame(stamp) {
      if (!signal.aborted && draw(stamp)) {
        requestAnimationFrame(frame);
      } else {
        signal.removeEventListener('abort', abort);
        resolve();
      }
    });
  });
}

export async function measureRefresh(signal: AbortSignal): Promise<number> {
  const stamps: number[] = [];
  await eachFrame(signal, (stamp) => stamps.push(stamp) <= MEASURED_FRAMES);
  return refreshRate(stamps);
}

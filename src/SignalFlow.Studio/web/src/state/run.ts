import { create } from 'zustand';
import { decodeSamples, SignalBuffer } from '../monitor/SignalBuffer';
import type { ChannelHealth, ItemView, Kind, NodeOutput, PowerDensity, RunView } from '../wire';
import { draft } from './graph';
import { ask, pause, report, useServer } from './server';

const LIVE_MS = 50;
const IDLE_MS = 400;
const SLOW_VIEWS_MS = 400;
const MAX_ITEMS = 60;
const FASTEST_FOLLOWED = 6;

export type RunStatus = Omit<RunView, 'output' | 'quality' | 'qualitySource'>;

/** What has arrived from the watched node. Samples go into the buffer without a render. */
export interface Feed {
  run: number;
  node: string;
  kind: Kind;
  names: string[];
  unit: string | null;
  buffer: SignalBuffer | null;
  items: ItemView[];
  spectrum: PowerDensity | null;
}

export const useRun = create(() => ({
  status: null as RunStatus | null,
  feed: null as Feed | null,
  quality: null as { source: string | null; channels: ChannelHealth[] } | null,
  /** What this page last ran, to tell when the run no longer shows the graph being edited. */
  started: null as string | null,
  wanted: { node: null as string | null, spectrum: false, quality: false },
  options: { speed: 1, markers: null as string | null, continuous: null as number | null },
}));

export const isActive = (status: RunStatus | null) => status !== null && status.state !== 'ended' && status.state !== 'failed';

export async function startRun(): Promise<void> {
  useServer.setState({ notice: null });
  const started = JSON.stringify(draft());
  await ask('run', { draft: draft(), purpose: 'watch', ...useRun.getState().options }).then(() => useRun.setState({ started }), report);
}

export async function stopRun(): Promise<void> {
  await ask('stop', null).catch(report);
}

/** Asks for news only once the last has been taken in, so a slow page falls behind alone and nothing piles up. */
export async function keepWatching(): Promise<never> {
  let [cursor, slowViewsAt] = [0, 0];
  for (;;) {
    const { wanted, feed, status: before } = useRun.getState();
    const isFollowed = feed?.node === wanted.node;
    const slow = performance.now() - slowViewsAt > SLOW_VIEWS_MS;
    if (slow) slowViewsAt = performance.now();
    const run = isFollowed ? feed.run : 0;
    const request = { run, cursor, node: wanted.node, spectrum: slow && wanted.spectrum, quality: slow && wanted.quality };
    const view = await ask('view', request).catch(() => null);
    if (view) {
      const { output, quality: channels, qualitySource, ...status } = view;
      const quality = channels && { source: qualitySource, channels };
      const known = isFollowed && feed.run === view.run ? feed : null;
      cursor = output?.cursor ?? 0;
      useRun.setState((state) => ({
        status: JSON.stringify(status) === JSON.stringify(before) ? before : status,
        quality: quality ?? (status.run === before?.run ? state.quality : null),
        feed: output && wanted.node !== null ? takeIn(known ?? newFeed(view.run, wanted.node, output), output) : null,
      }));
    }
    // A run at full speed is too fast to follow anyway, and wants the processor for itself.
    const isRacing = view?.progress != null && view.progress.seconds > FASTEST_FOLLOWED * view.progress.elapsed;
    await pause(isActive(view) && !isRacing ? LIVE_MS : IDLE_MS);
  }
}

function newFeed(run: number, node: string, { kind, names, unit }: NodeOutput): Feed {
  return { run, node, kind, names: names ?? [], unit, buffer: null, items: [], spectrum: null };
}

function takeIn(feed: Feed, output: NodeOutput): Feed {
  const [channels, rate] = [feed.names.length, output.rate ?? 1];
  if (output.samples && feed.kind === 'epochs')
    feed = { ...feed, buffer: SignalBuffer.ofEpoch(decodeSamples(output.samples), channels, rate) };
  if (output.samples && feed.kind === 'signal') {
    if (!feed.buffer) feed = { ...feed, buffer: SignalBuffer.scrolling(channels, rate) };
    feed.buffer?.append(decodeSamples(output.samples), output.cursor, output.marks ?? []);
  }
  if (output.items?.length) feed = { ...feed, items: [...feed.items, ...output.items].slice(-MAX_ITEMS) };
  return output.spectrum ? { ...feed, spectrum: output.spectrum } : feed;
}

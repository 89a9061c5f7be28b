import { create } from 'zustand';
import { decodeSamples, SignalBuffer } from '../monitor/SignalBuffer';
import type { ChannelHealth, Draft, ItemView, Kind, NodeOutput, Playback, PowerDensity, Routes, RunView } from '../wire';
import { draft } from './graph';
import { ask, pause, report, useServer } from './server';

const LIVE_MS = 50;
const IDLE_MS = 400;
const SLOW_VIEWS_MS = 400;
const MAX_ITEMS = 256;
const FASTEST_FOLLOWED = 6;

export type RunStatus = Omit<RunView, 'output' | 'quality' | 'qualitySource' | 'playback'>;

/** What has arrived from a watched node. Samples go into the buffer without a render. */
export interface Feed {
  run: number;
  node: string;
  cursor: number;
  /** The time that axes count from. */
  origin: number;
  kind: Kind;
  names: string[];
  unit: string | null;
  buffer: SignalBuffer | null;
  items: ItemView[];
  spectrum: PowerDensity | null;
}

export const useRun = create(() => ({
  status: null as RunStatus | null,
  playback: null as Playback | null,
  /** Of the recording. It is kept while a seek opens that again. */
  length: null as number | null,
  /** By node. */
  feeds: new Map<string, Feed>(),
  /** By source. */
  quality: new Map<string | null, ChannelHealth[]>(),
  /** What this page last ran, to tell when the run no longer shows the graph being edited. */
  started: null as string | null,
  options: { speed: 1, markers: null as string | null, continuous: null as number | null },
}));

export const isActive = (status: RunStatus | null) => status !== null && status.state !== 'ended' && status.state !== 'failed';

export async function startRun(): Promise<void> {
  useServer.setState({ notice: null });
  const started = JSON.stringify(draft());
  await ask('run', { draft: draft(), purpose: 'watch', ...useRun.getState().options }).then(() => useRun.setState({ started }), report);
}

/** Runs the graph as it is now. A paused recording comes back to the same place, to show what the change does there. */
export async function rerun(): Promise<void> {
  const { playback, started } = useRun.getState();
  await startRun();
  const now = useRun.getState().started;
  if (playback?.isPaused && now !== started && inputsIn(now) === inputsIn(started))
    await play({ isPaused: true, position: playback.position });
}

function inputsIn(started: string | null): string {
  const { input, inputs } = JSON.parse(started ?? '{}') as Partial<Draft>;
  return JSON.stringify([input, inputs]);
}

export async function stopRun(): Promise<void> {
  await ask('stop', null).catch(report);
}

/** Pauses or resumes the recording, moves it, or both. */
export async function play(change: Routes['play'][0]): Promise<void> {
  await ask('play', change).catch(report);
}

interface Interest {
  node: string;
  spectrum?: boolean;
  quality?: boolean;
}

const interests = new Set<Interest>();

/** Has a node's output brought into `feeds`, until the function that it gives is called. */
export function follow(interest: Interest): () => void {
  interests.add(interest);
  return () => void interests.delete(interest);
}

/** Asks for news only once the last has been taken in, so a slow page falls behind alone and nothing piles up. */
export async function keepWatching(): Promise<never> {
  let slowViewsAt = 0;
  for (;;) {
    const slow = performance.now() - slowViewsAt > SLOW_VIEWS_MS;
    if (slow) slowViewsAt = performance.now();
    const nodes = interests.size === 0 ? [null] : [...new Set([...interests].map((interest) => interest.node))];
    const views = await Promise.all(nodes.map((node) => look(node, slow)));
    const newest = views.findLast((view) => view !== null);
    if (newest) useRun.setState({ ...statusOf(newest), ...outputsOf(nodes, views, newest.run) });
    // A run at full speed is too fast to follow anyway, and wants the processor for itself.
    const playback = newest?.playback;
    const isRacing = playback && !playback.isPaused && (playback.speed === 0 || playback.speed > FASTEST_FOLLOWED);
    await pause(newest && isActive(newest) && !isRacing ? LIVE_MS : IDLE_MS);
  }
}

function look(node: string | null, withSlowViews: boolean): Promise<RunView | null> {
  const feed = node === null ? undefined : useRun.getState().feeds.get(node);
  const wants = (view: 'spectrum' | 'quality') => withSlowViews && [...interests].some((each) => each.node === node && each[view]);
  const request = { run: feed?.run ?? 0, cursor: feed?.cursor ?? 0, node, spectrum: wants('spectrum'), quality: wants('quality') };
  return ask('view', request).catch(() => null);
}

function statusOf(view: RunView) {
  const before = useRun.getState();
  const status = { ...view, output: undefined, quality: undefined, qualitySource: undefined, playback: undefined };
  const unlessSame = <T>(now: T, old: T) => (JSON.stringify(now) === JSON.stringify(old) ? old : now);
  const playback = view.playback && { ...view.playback, position: Math.floor(view.playback.position + 1e-6) };
  return {
    status: unlessSame<RunStatus | null>(status, before.status),
    playback: unlessSame(playback, before.playback),
    length: view.state === 'opening' ? before.length : view.length,
  };
}

function outputsOf(nodes: (string | null)[], views: (RunView | null)[], run: number) {
  const before = useRun.getState();
  const feeds = new Map<string, Feed>();
  const quality = new Map(run === before.status?.run ? before.quality : []);
  for (const [index, node] of nodes.entries()) {
    const view = views[index];
    if (node === null) continue;
    const known = before.feeds.get(node);
    const current = known?.run === run ? known : undefined;
    if (!view && current) feeds.set(node, current);
    if (view?.run !== run) continue;
    if (view.quality) quality.set(view.qualitySource, view.quality);
    if (view.output) feeds.set(node, takeIn(current ?? newFeed(run, node, view.output), view.output, view.origin));
  }
  return { feeds, quality };
}

function newFeed(run: number, node: string, { kind, names, unit }: NodeOutput): Feed {
  return { run, node, cursor: 0, origin: 0, kind, names: names ?? [], unit, buffer: null, items: [], spectrum: null };
}

function takeIn(feed: Feed, output: NodeOutput, origin: number): Feed {
  const [channels, rate] = [feed.names.length, output.rate ?? 1];
  if (feed.origin !== origin) feed = { ...feed, origin };
  if (output.samples && feed.kind === 'epochs')
    feed = { ...feed, buffer: SignalBuffer.ofEpoch(decodeSamples(output.samples), channels, rate, output.anchors ?? []) };
  if (output.samples && feed.kind === 'signal') {
    if (!feed.buffer) feed = { ...feed, buffer: SignalBuffer.scrolling(channels, rate) };
    const anchors = (output.anchors ?? []).map(({ at, time }) => ({ at, time: time - origin }));
    feed.buffer?.append(decodeSamples(output.samples), output.cursor, output.marks ?? [], anchors);
  }
  if (output.items?.length) {
    // Items that came too fast to be kept leave a hole, which a history must not be drawn across.
    const kept = output.cursor - feed.cursor > output.items.length ? [] : feed.items;
    feed = { ...feed, items: [...kept, ...output.items].slice(-MAX_ITEMS) };
  }
  // In place, because a new feed would render its views again.
  feed.cursor = output.cursor;
  return output.spectrum ? { ...feed, spectrum: output.spectrum } : feed;
}

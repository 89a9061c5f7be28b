// Prints how smoothly 64 channels at 1 kHz scroll, and what an open page costs the graph. It judges nothing: the figures depend on the machine.
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, type Page } from '@playwright/test';
import type { RunView } from '../src/wire';
import { button, node, post, test } from '../tests/lab';

const SIGNAL = 'sim:ssvep,channels=64,rate=1000';
const PAIRS = 5;
const GRAPH = JSON.stringify({
  nodes: {
    eeg: { type: 'source' },
    band: { type: 'butterworth', in: 'eeg', low: 5, high: 45 },
    windows: { type: 'window', in: 'band', length: 1, step: 0.05 },
    scores: { type: 'cca', in: 'windows', frequencies: [8.57, 10, 12, 15] },
    choice: { type: 'argmax', in: 'scores' },
  },
});

const quantile = (values: number[], share: number) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))] ?? NaN;

/** NaN where there is no /proc. */
function processorSeconds(pid: number | undefined): number {
  const path = `/proc/${pid ?? 0}/stat`;
  const fields = existsSync(path) ? readFileSync(path, 'utf8').split(' ') : [];
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

async function watch(page: Page, address: string) {
  await page.goto(address);
  await node(page, 'band').click();
  await button(page, 'Make the output larger').click();
}

/** The times between the frames in which the traces moved, or between all frames of a page without traces. */
function frameIntervals(page: Page, seconds: number): Promise<number[]> {
  return page.evaluate(async (milliseconds) => {
    const screen = document.querySelector<HTMLCanvasElement>('.traces canvas')?.getContext('2d');
    let draws = 0;
    if (screen) {
      const draw = screen.drawImage.bind(screen);
      screen.drawImage = (image: CanvasImageSource, x: number, y: number) => {
        draws++;
        draw(image, x, y);
      };
    }
    const stamps: number[] = [];
    for (const end = performance.now() + milliseconds; performance.now() < end;) {
      const stamp = await new Promise(requestAnimationFrame);
      if (draws > 0 || !screen) stamps.push(stamp);
      draws = 0;
    }
    return stamps.slice(1).map((stamp, index) => stamp - (stamps[index] ?? NaN));
  }, 1000 * seconds);
}

function describe(intervals: number[]): string {
  const rate = (1000 * intervals.length) / intervals.reduce((sum, interval) => sum + interval, 0);
  return `${rate.toFixed(1)} frames/s, interval median ${quantile(intervals, 0.5).toFixed(1)} ms, 99th percentile ${quantile(intervals, 0.99).toFixed(1)} ms`;
}

test('scrolling a live stream', async ({ page, lab }) => {
  lab.write('graph.json', GRAPH);
  const blank = await frameIntervals(page, 2);
  lab.start('replay', SIGNAL, '--name', 'amplifier', '--wait');
  const { address } = await lab.studio('graph.json', '--input', 'lsl:name=amplifier');
  await watch(page, address);
  await button(page, 'Run').click();
  await expect(page.getByRole('img', { name: 'Traces' })).toBeVisible();
  await sleep(3000);
  const traces = await frameIntervals(page, 8);
  const { progress, warnings } = await post<RunView>(address, 'view', {});
  console.log(`Blank page: ${describe(blank)}\nTraces:     ${describe(traces)}`);
  console.log(
    `Graph:      ${progress?.nodes[0]?.perSecond?.toFixed(0)} samples/s, lag ${(1000 * (progress?.lag ?? NaN)).toFixed(1)} ms, ${warnings.length} warnings`,
  );
});

test('throughput at full speed', async ({ page, lab }) => {
  lab.write('graph.json', GRAPH);
  await lab.run('run', 'graph.json', '--input', SIGNAL, '--duration', '180', '--tap', 'eeg', '--output', 'signal.edf');
  const { address, server } = await lab.studio('graph.json');

  // Per second on the clock, and per second of the server's processor time, which a busy machine disturbs far less.
  async function samplesPerSecond(withPage: boolean): Promise<{ clock: number; processor: number }> {
    await (withPage ? watch(page, address) : page.goto('about:blank'));
    await sleep(400);
    const before = processorSeconds(server.pid);
    await post(address, 'run', { draft: { text: GRAPH, input: 'signal.edf' }, speed: 0 });
    for (;;) {
      await sleep(250);
      const { state, error, progress } = await post<RunView>(address, 'view', {});
      expect(error).toBeNull();
      if (state !== 'ended' || !progress) continue;
      const [samples, used] = [1000 * progress.seconds, processorSeconds(server.pid) - before];
      if (withPage) await expect(page.getByRole('img', { name: 'Traces' })).toBeVisible();
      return { clock: samples / progress.elapsed, processor: samples / used };
    }
  }

  await samplesPerSecond(true);
  const pairs = [];
  while (pairs.length < PAIRS) pairs.push({ alone: await samplesPerSecond(false), watched: await samplesPerSecond(true) });
  for (const time of ['clock', 'processor'] as const) {
    const [alone, watched] = [pairs.map((pair) => pair.alone[time]), pairs.map((pair) => pair.watched[time])];
    const ratios = pairs.map((pair) => pair.watched[time] / pair.alone[time]);
    console.log(
      `Samples per ${time} second: ${quantile(alone, 0.5).toFixed(0)} without the page, ${quantile(watched, 0.5).toFixed(0)} with it`,
    );
    console.log(`  ratio ${quantile(ratios, 0.5).toFixed(2)}, the median of ${ratios.map((ratio) => ratio.toFixed(2)).join(', ')}`);
  }
});

import { once } from 'node:events';
import { expect } from '@playwright/test';
import type { RunView } from '../src/wire';
import { button, field, node, post, tab, test } from './lab';
import { TWO_ATTEMPTS, wishFor } from './stage';

const graph = (eeg: object, arm: object) =>
  JSON.stringify({
    nodes: {
      eeg: { type: 'source', ...eeg },
      arm: { type: 'source', ...arm },
      trials: { type: 'epoch', in: 'eeg', start: 0.2, length: 0.8 },
      moves: { type: 'epoch', in: 'arm', start: 0.2, length: 0.8 },
      scores: { type: 'cca', in: 'trials', frequencies: [5, 7, 9], harmonics: 1 },
      echo: { type: 'cca', in: 'moves', frequencies: [5, 7, 9], harmonics: 1 },
      both: { type: 'join', in: ['scores', 'echo'] },
      choice: { type: 'knn', in: 'both', k: 1 },
    },
  });

test('each source gets its own LSL stream, and the one that goes quiet is named', async ({ page, lab }) => {
  lab.write('two.json', graph({}, {}));
  lab.start('replay', 'sim:ssvep', '--name', 'Cap', '--wait');
  const band = lab.start('replay', 'sim:ssvep,rate=100,channels=2', '--name', 'Band', '--wait');
  await page.goto((await lab.studio('two.json', '--input', 'eeg=lsl:name=Cap')).address);
  await expect(node(page, 'arm')).toContainText('has no input');

  await button(page, 'Pick the input').click();
  await button(page, 'arm No input yet').click();
  await page.getByRole('button', { name: 'Band EEG · 2 channels at 100 Hz' }).click();
  await expect(page.getByRole('group', { name: 'Sources' }).getByRole('button')).toContainText(['All', 'name=Cap', 'name=Band']);
  await button(page, 'Done').click();
  await expect(node(page, 'eeg')).toContainText('lsl:name=Cap');
  await expect(node(page, 'arm')).toContainText('lsl:name=Band');

  await button(page, 'Run').click();
  await expect(page.getByRole('button', { name: 'of 8 channels good' })).toBeVisible();
  await node(page, 'moves').click();
  await page.getByRole('button', { name: 'of 2 channels good' }).click();
  await expect(page.getByRole('heading', { name: 'Input of arm' })).toBeVisible();

  band.child.kill('SIGKILL');
  await expect(page.getByRole('alert')).toContainText('The stream of arm has stopped sending');
  await expect(node(page, 'arm').getByTitle('Throughput')).toHaveText(/^0\/s/);
  await expect(node(page, 'eeg').getByTitle('Throughput')).toHaveText(/^[1-9]\d+\/s/);
});

test.describe(() => {
  test.describe.configure(TWO_ATTEMPTS);

  test('two simulated sources are calibrated into one file, trained on and used', async ({ page, lab }) => {
    lab.write('two.json', graph({ input: 'lsl:type=EEG' }, { input: 'lsl:name=Band' }));
    const inputs = ['--input', 'eeg=sim:ssvep,strength=8', '--input', 'arm=sim:ssvep,strength=8,rate=100,channels=2'];
    await page.setViewportSize({ width: 1024, height: 640 });
    await page.goto((await lab.studio('two.json', ...inputs)).address);
    await tab(page, 'BCI').click();
    await field(page, 'Rounds').fill('2');
    await field(page, 'Pause').fill('0.3');
    await button(page, 'Calibrate').click();
    await button(page, 'I understand, start the flicker').click();
    await expect(page.getByText(/Saved 6 trials to recordings\/simulated-.*\.xdf/)).toBeVisible();
    await button(page, 'Evaluate').click();
    await expect(field(page, 'Accuracy')).toHaveText('100.0 %');
    await button(page, 'Train').click();
    await expect(page.getByText('Trained on 6 trials.')).toBeVisible();

    await button(page, 'Start').click();
    await button(page, 'I understand, start the flicker').click();
    await wishFor(page, ['C', 'A', 'B']);
    await expect(field(page, 'Selected so far')).toContainText('CAB');
    await page.keyboard.press('Escape');
    const recording = await field(page, 'Recording').inputValue();
    expect(await lab.run('evaluate', 'two.json', '--input', recording)).toContain('100.0 %');
  });
});

test('a calibration of two LSL streams outlives a killed studio, and each card shows its stream of it', async ({ page, lab }) => {
  const text = graph({ input: 'lsl:name=Cap' }, { input: 'lsl:name=Band' });
  lab.write('two.json', text);
  lab.start('replay', 'sim:ssvep', '--name', 'Cap', '--wait');
  lab.start('replay', 'sim:ssvep,rate=100,channels=2', '--name', 'Band', '--wait');
  const { address, server } = await lab.studio();
  const output = async (id: string) => (await post<RunView>(address, 'view', { node: id })).output;
  await post(address, 'run', { draft: { text }, purpose: 'calibrate' });
  for (const id of ['eeg', 'arm']) await expect.poll(async () => (await output(id))?.cursor ?? 0).toBeGreaterThan(50);
  await post(address, 'cue', { time: await post<number>(address, 'clock'), marker: '7' });
  await expect.poll(async () => (await output('both'))?.items?.length).toBe(1);
  const live = (await output('both'))?.items?.[0];
  server.kill('SIGKILL');
  await once(server, 'exit');

  const again = await lab.studio('two.json', '--input', 'recordings');
  await page.goto(again.address);
  await expect(node(page, 'arm')).toContainText('Band in recordings/calibration-');
  await button(page, 'Run').click();
  await expect(field(page, 'Run state')).toHaveText('Ended');
  const saved = await post<RunView>(again.address, 'view', { node: 'both' });
  expect(saved.output?.items).toMatchObject([{ truth: '7', values: live?.values }]);
});

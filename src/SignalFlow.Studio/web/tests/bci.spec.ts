import { expect, type Page } from '@playwright/test';
import { button, field, tab, test } from './lab';
import { ACCEPT, stage, fakeScreen, TWO_ATTEMPTS, wishFor } from './stage';

// Low frequencies, which a busy machine's frame rate still allows.
const GRAPH = JSON.stringify({
  nodes: {
    eeg: { type: 'source', input: 'sim:ssvep,strength=8' },
    band: { type: 'butterworth', in: 'eeg', low: 3, high: 40 },
    trials: { type: 'epoch', in: 'band', start: 0.2, length: 0.8, labels: { left: '5', middle: '7', right: '9' } },
    scores: { type: 'cca', in: 'trials', frequencies: [5, 7, 9], harmonics: 1 },
    choice: { type: 'knn', in: 'scores', k: 1 },
  },
});

const flickering = (page: Page) => page.locator('.lamp[style*=opacity]');

test.use({ viewport: { width: 1024, height: 640 } });

test.describe(() => {
  test.describe.configure(TWO_ATTEMPTS);

  test('the simulated subject is calibrated, scored and trained on, and then selects targets', async ({ page, lab }) => {
    lab.write('bci.json', GRAPH);
    await page.goto((await lab.studio('bci.json')).address);
    await tab(page, 'BCI').click();
    await expect(button(page, 'Start')).toBeDisabled();
    await field(page, 'Rounds').fill('2');
    await field(page, 'Pause').fill('0.3');
    await button(page, 'Calibrate').click();
    await button(page, ACCEPT).click();
    await expect(page.getByText(/Saved 6 trials to recordings\/simulated-.*\.xdf/)).toBeVisible();

    const recording = await field(page, 'Recording').inputValue();
    const info = JSON.parse(await lab.run('info', recording, '--json')) as { rate: number; markers: { sample: number; text: string }[] };
    expect(info.markers.map((marker) => marker.text).sort()).toEqual(['left', 'left', 'middle', 'middle', 'right', 'right']);

    await button(page, 'Evaluate').click();
    await expect(field(page, 'Accuracy')).toHaveText('100.0 %');
    await button(page, 'Train').click();
    await expect(page.getByText('Trained on 6 trials.')).toBeVisible();

    await button(page, 'Start').click();
    await button(page, ACCEPT).click();
    await wishFor(page, ['C', 'A', 'B']);
    await expect(field(page, 'Selected so far')).toContainText('CAB');
    await expect(stage(page).locator('[data-chosen][data-cue]')).toBeVisible();
    await page.keyboard.press('Escape');
    await expect(page.getByText(/trials gave .*CAB/)).toBeVisible();
    expect(await lab.run('evaluate', '--model', await field(page, 'Model').inputValue(), '--input', recording)).toContain('100.0 %');
  });

  test('a new user is led to quick-speller, fits it to the screen, and types after one round on four of its targets', async ({
    page,
    lab,
  }) => {
    await fakeScreen(page, 75);
    await page.goto((await lab.studio('--input', 'sim:ssvep,strength=4')).address);
    await tab(page, 'BCI').click();
    await button(page, 'Open quick-speller').click();
    await expect(page.getByText("This screen refreshes at 75.0 Hz, but the graph's stimulus is made for 60 Hz")).toBeVisible();
    await expect(button(page, 'Calibrate')).toBeDisabled();
    await button(page, 'Make the stimulus for 75 Hz').click();
    await tab(page, 'Edit').click();
    await field(page, 'Label 5').fill('B');
    await field(page, 'Cued targets').selectOption('4');
    await field(page, 'Pause').fill('0.3');
    await button(page, 'Calibrate').click();
    await button(page, ACCEPT).click();

    await expect(field(page, 'Selected so far')).toBeVisible({ timeout: 90_000 });
    // None of these was calibrated.
    await wishFor(page, ['B', '3', '7']);
    await expect(field(page, 'Selected so far')).toContainText('B37');
    await page.keyboard.press('Escape');
    await expect(page.getByText('Trained on 4 trials.')).toBeVisible();
    await expect(page.getByText('4 of 4; 4 folds of consecutive trials')).toBeVisible();

    // Another board is another stimulus, which needs its own model.
    const model = await field(page, 'Model').inputValue();
    expect(JSON.parse(lab.read(model))).toMatchObject({ graph: { nodes: { screen: { refresh: 75 } } } });
    await field(page, 'Layout').selectOption('Four squares');
    await expect(field(page, 'Frequency 1')).toHaveValue('8.57');
    await expect(button(page, 'Start')).toBeDisabled();
  });
});

test('a screen of 120 Hz shows each frame of a code twice, and a dropped frame shifts nothing', async ({ page, lab }) => {
  const codes = ['1101000', '1000111'];
  const nodes = { eeg: { type: 'source', input: 'sim:ssvep' }, screen: { type: 'stimulus', in: 'eeg', codes } };
  lab.write('codes.json', JSON.stringify({ nodes }));
  const drawn = await fakeScreen(page, 120, 11);
  await page.goto((await lab.studio('codes.json')).address);
  await tab(page, 'BCI').click();
  await expect(page.getByText('120.0 Hz, and shows each frame 2 times')).toBeVisible();
  await button(page, 'Try the flicker').click();
  await button(page, ACCEPT).click();
  await expect.poll(async () => (await drawn()).length).toBeGreaterThan(50);
  const frames = await drawn();
  const first = frames[0]?.frame ?? NaN;
  expect(frames.map(({ levels }) => levels)).toEqual(
    frames.map(({ frame }) => codes.map((code) => Number(code[Math.floor((frame - first) / 2) % 7]))),
  );
});

test('flicker starts only after the warning, follows the time stamps, counts dropped frames and stops at Escape', async ({ page, lab }) => {
  // A screen of 50 Hz, which drops every tenth frame, and whose frames come at a pace of their own.
  await page.addInitScript(() => {
    const request = requestAnimationFrame.bind(window);
    let [real, frame] = [0, 0];
    performance.now = () => 20 * frame;
    window.requestAnimationFrame = (callback) =>
      request((stamp) => {
        if (stamp !== real) [real, frame] = [stamp, frame + (frame % 10 === 8 ? 2 : 1)];
        callback(20 * frame);
        const level = document.querySelector<HTMLElement>('.stage .lamp')?.style.opacity;
        if (level) sessionStorage.levels = `${sessionStorage.getItem('levels') ?? ''}${frame} ${level}\n`;
      });
  });
  await page.goto((await lab.studio()).address);
  await tab(page, 'BCI').click();
  await expect(page.getByText('This screen refreshes at 50.0 Hz')).toBeVisible();
  await tab(page, 'Edit').click();
  await field(page, 'Frequency 1').fill('25');
  await expect(page.getByText('A 50 Hz screen cannot show 25 Hz')).toBeVisible();
  await expect(button(page, 'Try the flicker')).toBeDisabled();
  await field(page, 'Frequency 1').fill('11');
  await field(page, 'Phase 1').fill('0.5');

  await button(page, 'Try the flicker').click();
  await expect(page.getByRole('dialog')).toContainText('photosensitive epilepsy');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toBeHidden();
  expect(await page.evaluate(() => sessionStorage.getItem('levels'))).toBeNull();

  await button(page, 'Try the flicker').click();
  await button(page, ACCEPT).click();
  await expect(stage(page)).toContainText(/50\.0 Hz screen · \d+ frames dropped/);
  await expect(stage(page)).not.toContainText('· 0 frames');
  await expect(flickering(page)).toHaveCount(4);
  expect(await page.evaluate(() => document.fullscreenElement !== null)).toBe(true);
  await page.keyboard.press('Escape');
  await expect(flickering(page)).toHaveCount(0);
  await expect(stage(page)).toBeHidden();

  const lines = (await page.evaluate(() => sessionStorage.getItem('levels') ?? '')).trim().split('\n');
  const levels = new Map(lines.map((line) => line.split(' ').map(Number) as [number, number]));
  const [first, last] = [Math.min(...levels.keys()), Math.max(...levels.keys())];
  for (const [frame, level] of levels) expect(level ** 2.2).toBeCloseTo(0.5 + 0.5 * Math.cos((2 * Math.PI * 11 * (frame - first)) / 50), 2);
  await expect(page.getByText(`${last - first + 1 - levels.size} of ${last - first + 1} frames dropped at 50.0 Hz`)).toBeVisible();
});

test('a stream that is lost stops the flicker, and the trials so far are saved', async ({ page, lab }) => {
  const replay = lab.start('replay', 'sim:ssvep', '--name', 'headset', '--wait');
  lab.write('bci.json', GRAPH);
  await page.goto((await lab.studio('bci.json', '--input', 'lsl:name=headset')).address);
  await tab(page, 'BCI').click();
  await field(page, 'Rounds').fill('20');
  await field(page, 'Pause').fill('0.3');
  await button(page, 'Calibrate').click();
  await button(page, ACCEPT).click();
  await expect(stage(page)).toContainText(/Trial ([2-9]|\d\d) of/);
  replay.child.kill('SIGKILL');
  await expect(page.getByText('The stream stopped sending, so the flicker was stopped')).toBeVisible();
  await expect(stage(page)).toBeHidden();

  const info = JSON.parse(await lab.run('info', await field(page, 'Recording').inputValue(), '--json')) as { markers: { text: string }[] };
  expect(info.markers.length).toBeGreaterThan(0);
  for (const { text } of info.markers) expect(['left', 'middle', 'right']).toContain(text);
});

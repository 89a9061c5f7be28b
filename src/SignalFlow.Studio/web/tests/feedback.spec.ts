import { expect, type Page } from '@playwright/test';
import { button, field, tab, test } from './lab';

interface Sound {
  oscillator?: OscillatorNode;
  gain?: GainNode;
}

/** Keeps the page's audio nodes, so that the test can read what is being played. */
async function listen(page: Page) {
  await page.addInitScript(() => {
    const sound: Sound = {};
    Object.assign(window, { sound });
    const keep = <T extends new (...args: never[]) => object>(made: T, name: keyof Sound) =>
      new Proxy(made, {
        construct: (target, args) => Object.assign(sound, { [name]: Reflect.construct(target, args) as object })[name] as object,
      });
    Object.assign(window, { OscillatorNode: keep(OscillatorNode, 'oscillator'), GainNode: keep(GainNode, 'gain') });
  });
  /** The pitch in Hz, or 0 for silence. */
  return () =>
    page.evaluate(() => {
      const { oscillator, gain } = (window as unknown as { sound: Sound }).sound;
      return oscillator?.context.state === 'running' && (gain?.gain.value ?? 0) > 0.01 ? oscillator.frequency.value : 0;
    });
}

/** Noise at 100 Hz: 6 s with strong alpha, then 10 s flat, over and over. */
function alphaWithDropout(): string {
  let seed = 1;
  const noise = () => (seed = (seed * 16807) % 2147483647) / 2147483647 - 0.5;
  const rows = Array.from({ length: 12000 }, (_, t) => {
    const sample = () => (t % 1600 >= 600 ? 0 : 20 * Math.sin((2 * Math.PI * t) / 10) + 20 * noise());
    return [t / 100, sample(), sample()].join(',');
  });
  return ['time,O1,O2', ...rows].join('\n');
}

test('feedback is trained on a recording of rest, and its tone follows a living signal alone', async ({ page, lab }) => {
  const pitch = await listen(page);
  lab.write('session.csv', alphaWithDropout());
  await lab.run('convert', 'sim:rest,rate=100,channels=2,seconds=30', 'rest.csv');
  await page.goto((await lab.studio('neurofeedback', '--input', 'session.csv')).address);
  const value = field(page, 'Feedback value');
  await expect(tab(page, 'Feedback')).toHaveAttribute('aria-selected', 'true');
  await expect(value).toHaveText('Train the baseline first');
  await expect(button(page, 'Tone')).toHaveAttribute('aria-pressed', 'false');

  await button(page, 'Tone').click();
  expect(await pitch()).toBe(0);
  await field(page, 'Baseline').selectOption('rest.csv');
  await button(page, 'Train and run').click();
  await expect.poll(pitch, { intervals: [100] }).toBeGreaterThan(750);
  await expect(value).toHaveText('No signal');
  await expect.poll(pitch, { intervals: [100] }).toBe(0);
  await expect(value).toHaveText(/0\.9|1\.00/);
  await expect.poll(pitch).toBeGreaterThan(750);

  await button(page, 'Stop').click();
  await expect(value).toHaveText('Stopped');
  await expect.poll(pitch).toBe(0);
});

test('the baseline of a live stream is recorded, and closed eyes then raise the feedback', async ({ page, lab }) => {
  lab.start('replay', 'sim:rest,eyes=alternating,period=30', '--name', 'Cap', '--wait');
  await page.goto((await lab.studio('neurofeedback', '--input', 'lsl:name=Cap')).address);
  await field(page, 'Length of the baseline').selectOption('15');
  await button(page, 'Record and run').click();
  await expect(field(page, 'Feedback value')).toHaveText('Rest with your eyes open');
  await expect(field(page, 'Feedback value')).toHaveText(/0\.[89]/, { timeout: 120_000 });
});

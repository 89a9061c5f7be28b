import { expect, type Page } from '@playwright/test';
import type { RunView } from '../src/wire';
import { button, field, node, post, problems, tab, test } from './lab';

const HTML = '<img src=x onerror=alert(1)>';

const picture = (page: Page) => page.locator('.traces canvas').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

test('a replayed LSL stream is watched at every node, and its loss is shown', async ({ page, lab }) => {
  const replay = lab.start('replay', 'sim:ssvep,strength=4,frequencies=12', '--name', HTML, '--wait');
  await page.goto((await lab.studio()).address);
  await node(page, 'trials').click();
  await field(page, 'length').fill('1');
  await button(page, 'Pick the input').click();
  await page.getByRole('button', { name: `${HTML} EEG · 8 channels at 256 Hz` }).click();
  await button(page, 'Done').click();
  await expect(button(page, 'Pick the input')).toHaveText(`lsl:name=${HTML}`);
  await button(page, 'Run').click();

  await node(page, 'band').click();
  await expect(page.getByRole('img', { name: 'Traces, last marker 12' })).toBeVisible();
  const before = await picture(page);
  await expect.poll(() => picture(page)).not.toBe(before);
  await expect(node(page, 'band')).toContainText(/[1-9]\d+\/s.*[µm]s0 lost/);
  await tab(page, 'Spectrum').click();
  await expect(page.getByText('Peak above 4 Hz: 12 Hz')).toBeVisible();
  await node(page, 'scores').click();
  await expect(page.getByRole('list', { name: 'Features' }).getByRole('listitem')).toHaveText([/8\.57$/, /10$/, /12$/, /15$/]);
  await node(page, 'choice').click();
  await expect(field(page, 'Latest decision')).toHaveText('12');

  replay.child.kill('SIGKILL');
  await expect(field(page, 'Run state')).toHaveText('Stream lost');
  await expect(page.getByRole('alert')).toContainText('The stream has stopped sending');
  await expect(page.locator('img[src=x]')).toHaveCount(0);
});

test('a recording shows its bad channels, and its names, markers and labels as text', async ({ page, lab }) => {
  const rows = Array.from({ length: 250 * 6 }, (_, t) => {
    const sine = (hertz: number, size: number) => size * Math.sin((2 * Math.PI * hertz * t) / 250);
    return [t / 250, sine(10, 20), 0, Math.min(100, sine(3, 300)), sine(10, 20) + sine(50, 90), t === 500 ? HTML : ''].join(',');
  });
  lab.write('bad.csv', [`time,${HTML},O1,O2,Pz,marker`, ...rows].join('\n'));
  await page.goto((await lab.studio()).address);
  await button(page, 'Pick the input').click();
  await button(page, 'bad.csv').click();
  await page.getByLabel('Play at').selectOption('as fast as possible');
  await button(page, 'Done').click();
  await button(page, 'Run').click();

  await expect(field(page, 'Run state')).toHaveText('Ended');
  await expect(page.getByRole('img', { name: `Traces, last marker ${HTML}` })).toBeVisible();
  await button(page, '1 of 4 channels good').click();
  const channels = page.getByRole('list', { name: 'Channel quality' }).getByRole('listitem');
  await expect(channels).toContainText([`${HTML}good`, 'O1flat', 'O2railed', 'Pzmains']);
  await node(page, 'choice').click();
  await expect(page.getByText(`The cue was ${HTML}`)).toBeVisible();
  await expect(page.locator('img[src=x]')).toHaveCount(0);
});

test('noisy, copied and missing channels are named with their cure', async ({ page, lab }) => {
  let seed = 1;
  const noise = (size: number) => size * ((seed = (seed * 16807) % 2147483647) / 2147483647 - 0.5);
  const rows = Array.from({ length: 250 * 6 }, (_, t) => {
    const eeg = Array.from({ length: 5 }, () => noise(60));
    return [t / 250, ...eeg, noise(3000), eeg[0], 'NaN'].join(',');
  });
  lab.write('bad.csv', ['time,Oz,O1,O2,Pz,Cz,T7,POz,Fz', ...rows].join('\n'));
  await page.goto((await lab.studio('--input', 'bad.csv')).address);
  await button(page, 'Run').click();
  await tab(page, 'Quality').click();
  await expect(field(page, 'Run state')).toHaveText('Ended');
  const channels = field(page, 'Channel quality').getByRole('listitem');
  await expect(channels).toContainText(['Czgood', 'T7noisy', /POz(bridged|duplicate)/, 'Fzmissing']);
  await expect(field(page, 'Advice')).toContainText(/T7: .*contact.*POz: .*Oz/);
});

test('the graph runs on while its tab hangs and after it closes, and a stopped server is shown', async ({ page, context, lab }) => {
  const { address, server } = await lab.studio();
  const seconds = async () => (await post<RunView>(address, 'view', {})).progress?.seconds ?? 0;
  const advances = async () => {
    const before = await seconds();
    await expect.poll(seconds).toBeGreaterThan(before + 0.9);
  };
  const other = await context.newPage();
  await other.goto(address);
  await expect(node(other, 'eeg')).toBeVisible();
  await button(other, 'Run').click();
  await expect(other.getByRole('img', { name: 'Traces' })).toBeVisible();
  const debuggerSession = await context.newCDPSession(other);
  await debuggerSession.send('Debugger.enable');
  await debuggerSession.send('Debugger.pause');
  await advances();
  await other.close();
  await advances();

  await page.goto(address);
  await expect(field(page, 'Run state')).toHaveText('Running');
  server.kill('SIGTERM');
  await expect(page.getByRole('alert')).toContainText('The studio has stopped');
  await expect(field(page, 'Run state')).toBeHidden();
  await expect.poll(() => server.exitCode).toBe(0);
});

test('the page needs its token, serves no other origin and stays in its folder', async ({ page, lab }) => {
  lab.write('../outside.json', '{ "nodes": { "secret": { "type": "source" } } }');
  const { address } = await lab.studio();
  const refused = await page.goto(new URL('/', address).href);
  expect(refused?.status()).toBe(403);
  await expect(page.getByText("lacks the studio's token")).toBeVisible();

  // A blank page has no origin of its own, as a file opened in the browser has none.
  await page.goto('about:blank');
  const body = JSON.stringify({ path: 'planted.json', text: '{}' });
  await page.evaluate((request) => fetch(request.url, { method: 'POST', mode: 'no-cors', body: request.body }).catch(() => null), {
    url: `${address}api/save`,
    body,
  });
  expect(() => lab.read('planted.json')).toThrow('ENOENT');
  const forged: Record<string, string>[] = [{ Origin: 'http://studio.invalid' }, { Host: 'studio.invalid' }];
  for (const headers of forged) expect((await page.request.post(`${address}api/save`, { headers, data: body })).status()).toBe(403);

  await page.goto(address);
  await node(page, 'eeg').click();
  await field(page, 'input').fill('../outside.csv');
  await expect(node(page, 'eeg')).toContainText('leads outside');
  await tab(page, 'JSON').click();
  await field(page, 'Graph JSON').fill('{ "extends": "../outside.json" }');
  await expect(problems(page)).toContainText('leads outside');
  await button(page, 'Save').click();
  await field(page, 'File name').fill('../outside.json');
  await field(page, 'File name').press('Enter');
  await expect(page.getByRole('alert')).toContainText('leads outside');
  expect(lab.read('../outside.json')).toContain('secret');
});

import { expect } from '@playwright/test';
import { button, field, flickerGraph, flickerTable, node, tab, test } from './lab';

test('a recording is paused and moved through, with several views that follow', async ({ page, lab }) => {
  lab.write('a.csv', flickerTable(60));
  lab.write('mine.json', flickerGraph({ power: { type: 'spectrum', in: 'trials' } }));
  await page.goto((await lab.studio('mine.json', '--input', 'a.csv')).address);
  await button(page, 'Run').click();
  await button(page, 'Pause').click();
  await expect(field(page, 'Run state')).toHaveText('Paused');

  await button(page, 'Pin this view').click();
  await node(page, 'scores').click();
  await tab(page, 'History').click();
  await button(page, 'Pin this view').click();
  await node(page, 'choice').click();
  await tab(page, 'Decisions').click();
  const traces = page.getByRole('region', { name: 'Pinned eeg' }).getByRole('img', { name: 'Traces' });
  const history = page.getByRole('region', { name: 'Pinned scores' });

  await field(page, 'Position').fill('121');
  await expect(traces).toHaveAttribute('aria-description', 'Up to 2:00');
  await expect(history).toContainText('1:58.99, cue 12');
  await expect(field(page, 'Latest decision')).toHaveText('12');
  await field(page, 'Position').fill('37');
  await expect(traces).toHaveAttribute('aria-description', 'Up to 0:36');
  await expect(history).toContainText('0:34.99, cue 10');
  await expect(field(page, 'Latest decision')).toHaveText('10');
  await expect(field(page, 'Run state')).toHaveText('Paused');

  const output = page.getByRole('region', { name: 'Output' });
  await node(page, 'scores').click();
  await tab(page, 'Features').first().click();
  await expect(output.getByRole('img', { name: /^Axis from 0 to 0\.\d+$/ })).toBeVisible();
  await node(page, 'power').click();
  await expect(output.getByRole('list', { name: 'Key of Features by frequency' })).toHaveText('OzO1');
  await tab(page, 'History').first().click();
  await expect(output).toContainText('9 epochs · the mean of 2 channels');

  await node(page, 'trials').click();
  await field(page, 'length').fill('1');
  await button(page, 'Rerun').click();
  await expect(history).toContainText('0:33.99, cue 10');
  await expect(field(page, 'Run state')).toHaveText('Paused');

  await history.getByRole('button', { name: 'Close this view' }).click();
  await expect(history).toBeHidden();
  await button(page, 'Play').click();
  await expect(field(page, 'Run state')).toHaveText('Running');
  await expect(field(page, 'Time played')).not.toHaveText('0:37');
});

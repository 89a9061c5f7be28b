import { expect } from '@playwright/test';
import { button, field, flickerGraph, flickerTable, node, problems, tab, test } from './lab';

test('any graph is evaluated on several files', async ({ page, lab }) => {
  lab.write('day1.csv', flickerTable(10));
  lab.write('day2.csv', flickerTable(12));
  lab.write('other.csv', flickerTable(4));
  lab.write('mine.json', flickerGraph({ learned: { type: 'lda', in: 'scores' } }));
  await page.goto((await lab.studio('mine.json')).address);
  await tab(page, 'Evaluate').click();
  await button(page, 'Evaluate').click();
  await expect(page.getByRole('alert')).toContainText('The graph names no input');

  await expect(field(page, 'other.csv')).toBeVisible();
  await page.getByPlaceholder('Filter').fill('day');
  await button(page, 'All').click();
  await field(page, 'Score').selectOption('learned');
  await field(page, 'Split').selectOption('each file by the others');
  await field(page, 'Write a report to reports/').check();
  await button(page, 'Evaluate').click();
  await expect(field(page, 'Accuracy')).toHaveText('100.0 %');
  await expect(field(page, 'By recording').getByRole('row')).toContainText(['day1.csv10 of 10', 'day2.csv12 of 12']);

  const opened = page.waitForEvent('popup');
  await page.getByRole('link', { name: 'reports/mine-' }).click();
  await expect((await opened).getByRole('heading', { name: 'Evaluation of mine.json' })).toBeVisible();
  await field(page, 'day2.csv').uncheck();
  await expect(page.getByText('Something has changed since this result')).toBeVisible();
});

test('recordings are inspected, and the draft is opened and scored on another', async ({ page, lab }) => {
  lab.write('day1.csv', flickerTable(30));
  lab.write('day2.csv', flickerTable(12));
  await page.goto((await lab.studio()).address);
  await tab(page, 'Inspect').click();
  await field(page, 'day1.csv').check();
  await field(page, 'Flicker').fill('ten');
  await button(page, 'Inspect').click();
  const report = page.getByTitle('Inspection').contentFrame();
  await expect(report.getByRole('heading', { name: 'Inspection of day1.csv' })).toBeVisible();
  await expect(page.getByRole('alert')).toContainText('"ten" is no frequency');

  await field(page, 'Flicker').fill('');
  await button(page, 'Inspect').click();
  await expect(page.getByRole('region', { name: 'Draft' })).toContainText('SSVEP');
  await button(page, 'Open the draft').click();
  await expect(node(page, 'eeg')).toContainText('day1.csv');
  await expect(problems(page)).toHaveText('No problems');

  await node(page, 'eeg').click();
  await field(page, 'rate').fill('100');
  await field(page, 'rate').blur();
  const caveat = page.getByText('so this score is too high');
  await tab(page, 'Evaluate').click();
  await button(page, 'Evaluate').click();
  await expect(caveat).toBeVisible();
  await field(page, 'day1.csv').uncheck();
  await field(page, 'day2.csv').check();
  await button(page, 'Evaluate').click();
  await expect(caveat).toBeHidden();
  await expect(field(page, 'Accuracy')).toHaveText('100.0 %');
});

test('a draft that is not opened after all leaves the graph its input', async ({ page, lab }) => {
  lab.write('day1.csv', flickerTable(30));
  lab.write('day2.csv', flickerTable(12));
  lab.write('mine.json', flickerGraph());
  await page.goto((await lab.studio('mine.json', '--input', 'day2.csv')).address);
  await node(page, 'trials').click();
  await field(page, 'length').fill('0.5');
  await tab(page, 'Inspect').click();
  await field(page, 'day1.csv').check();
  await button(page, 'Inspect').click();
  await button(page, 'Open the draft').click();
  await expect(page.getByText('Discard your changes?')).toBeVisible();
  await page.keyboard.press('Escape');
  await button(page, 'None').click();
  await expect(page.getByText('the input is used: day2.csv')).toBeVisible();

  await button(page, 'Open the draft').click();
  await button(page, 'Discard').click();
  await expect(node(page, 'eeg')).toContainText('day1.csv');
});

test('a live stream is inspected, and its markers are offered as they come', async ({ page, lab }) => {
  lab.write('mine.json', flickerGraph());
  lab.start('replay', 'sim:ssvep,frequencies=12', '--name', 'Cap', '--wait');
  await page.goto((await lab.studio('mine.json', '--input', 'lsl:name=Cap')).address);
  await node(page, 'trials').click();
  await expect(page.getByText('markers appear here as they come').first()).toBeVisible();
  await button(page, 'Run').click();
  await expect(page.getByRole('group', { name: 'Choices for labels' })).toContainText('12 ×');
  await expect(page.getByRole('group', { name: 'Playback' })).toBeHidden();

  await tab(page, 'Inspect').click();
  await button(page, 'Inspect').click();
  await expect(page.getByTitle('Inspection').contentFrame().getByText('Good channels', { exact: true })).toBeVisible();
  await expect(page.getByText('A draft needs a recording')).toBeVisible();
});

import { expect } from '@playwright/test';
import { button, field, flickerGraph, flickerTable, tab, test } from './lab';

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

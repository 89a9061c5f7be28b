import { expect, type Page } from '@playwright/test';
import { button, field, node, problems, tab, test } from './lab';

async function add(page: Page, type: string) {
  await button(page, `Add ${type}`).click();
  await expect(field(page, 'Node id')).toHaveValue(type);
}

async function save(page: Page) {
  await page.keyboard.press('Control+s');
  await expect(page.getByRole('img', { name: 'Not saved' })).toBeHidden();
}

test('a graph is built, mended, saved and then run from the command line', async ({ page, lab }) => {
  await page.goto((await lab.studio()).address);
  await page.getByTitle('Open a graph').click();
  await page.getByRole('button', { name: /^blank/ }).click();
  await expect(node(page, 'eeg')).toBeVisible();

  await add(page, 'butterworth');
  await field(page, 'low').fill('5');
  await field(page, 'high').pressSequentially('450');
  await expect(node(page, 'butterworth')).toContainText('450 Hz is not below the Nyquist frequency');
  await expect(field(page, 'high')).toHaveAttribute('aria-invalid', 'true');
  await field(page, 'high').press('Backspace');
  await expect(problems(page)).toHaveText('No problems');

  await add(page, 'epoch');
  await expect(node(page, 'epoch')).toContainText('length: It is missing');
  await field(page, 'length').pressSequentially('2.5');
  await add(page, 'cca');
  await field(page, 'frequencies').pressSequentially('8.57, 10, 12, 15');
  await add(page, 'argmax');
  await field(page, 'Node id').fill('choice');
  await field(page, 'Node id').press('Enter');
  await expect(node(page, 'choice')).toBeVisible();

  // One request is broken off, as happens when the network changes.
  await page.route('**/api/check', (route) => route.abort(), { times: 1 });
  await field(page, 'in').selectOption('');
  await expect(node(page, 'choice')).toContainText('in: It is missing');
  await node(page, 'cca').locator('.source').dragTo(node(page, 'choice').locator('.target'), { steps: 4 });
  await expect(problems(page)).toHaveText('No problems');

  await node(page, 'butterworth').click();
  await page.keyboard.press('Delete');
  await expect(node(page, 'butterworth')).toBeHidden();
  await expect(problems(page)).toHaveText('No problems');
  await page.keyboard.press('Control+z');
  await expect(node(page, 'butterworth')).toBeVisible();

  await button(page, 'Save').click();
  await field(page, 'File name').fill('mine');
  await field(page, 'File name').press('Enter');
  await expect(page.getByTitle('Open a graph')).toHaveText('mine.json');
  expect(JSON.parse(lab.read('mine.json'))).toEqual({
    version: 1,
    nodes: {
      eeg: { type: 'source', input: 'sim:ssvep' },
      butterworth: { type: 'butterworth', in: 'eeg', low: 5, high: 45 },
      epoch: { type: 'epoch', in: 'butterworth', length: 2.5 },
      cca: { type: 'cca', in: 'epoch', frequencies: [8.57, 10, 12, 15] },
      choice: { type: 'argmax', in: 'cca' },
    },
  });
  const lines = (await lab.run('run', 'mine.json', '--json', '--input', 'sim:ssvep,trials=8,strength=3')).trim().split('\n');
  const decisions = lines.map((line) => JSON.parse(line) as { label: string; truth: string });
  expect(decisions.filter((decision) => decision.label === decision.truth)).toHaveLength(8);
});

test('editing keeps all that the user wrote, and saving warns of a change on disk', async ({ page, lab }) => {
  const original = [
    '\uFEFF// Für Versuch 3',
    '{ "extends": "base.json", "lab notes": [1.50, 1e3],',
    '\t"nodes": {',
    '\t\t"band": { "HIGH": 40.0 /* below the mains */, "colour": "red", }, // tuned',
    '\t},',
    '}',
  ].join('\r\n');
  const nodes = { eeg: { type: 'source' }, band: { type: 'butterworth', in: 'eeg', low: 3 }, car: { type: 'car', in: 'band' } };
  lab.write('base.json', JSON.stringify({ nodes }));
  lab.write('mine.json', original);
  await page.goto((await lab.studio('mine.json')).address);

  await node(page, 'band').click();
  await expect(problems(page)).toContainText('2 problems');
  await expect(field(page, 'low')).toHaveAttribute('placeholder', '3');
  await field(page, 'high').fill('35');
  await node(page, 'eeg').dragTo(page.locator('.canvas'), { targetPosition: { x: 100, y: 40 } });
  await node(page, 'car').click();
  await button(page, 'Remove this node').click();
  await expect(node(page, 'car')).toBeHidden();
  await save(page);
  const saved = original.replace('40.0', '35').replace('// tuned', '// tuned\r\n\t\t"car": null,');
  expect(lab.read('mine.json')).toBe(saved);

  await tab(page, 'JSON').click();
  const text = await field(page, 'Graph JSON').inputValue();
  await field(page, 'Graph JSON').fill(text.replace('35', '35 35'));
  await expect(problems(page)).toContainText('line 4 This is not valid JSON');
  await field(page, 'Graph JSON').fill(text.replace('35', '30'));
  await expect(node(page, 'band')).toBeVisible();

  lab.write('mine.json', `${saved} // theirs`);
  await button(page, 'Save').click();
  await expect(page.getByRole('dialog')).toContainText('mine.json has changed on disk');
  expect(lab.read('mine.json')).toBe(`${saved} // theirs`);
  await button(page, 'Load from disk').click();
  await expect(field(page, 'Graph JSON')).toHaveValue(`${text} // theirs`);
  await button(page, 'Undo').click();
  await save(page);
  expect(lab.read('mine.json')).toBe(saved.replace('35', '30'));
});

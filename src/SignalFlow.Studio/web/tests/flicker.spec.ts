import { expect, test } from '@playwright/test';
import { firstRefusal, framesDropped, greyLevel, refreshRate } from '../src/bci/frames';
import { BOARDS, squares } from '../src/bci/targets';

test('the light of a target is a sine at its frequency and phase', () => {
  const light = (phase: number, seconds: number) => greyLevel({ label: '', frequency: 10, phase }, seconds) ** 2.2;
  for (const [quarter, level] of [0.5, 1, 0.5, 0, 0.5].entries()) {
    expect(light(0, quarter / 40)).toBeCloseTo(level);
    expect(light(quarter / 2, 0)).toBeCloseTo(level);
  }
});

test('the refresh rate is found from coarse time stamps with frames missing', () => {
  for (const rate of [59.94, 75, 144]) {
    const stamps = Array.from({ length: 60 }, (_, frame) => Math.round((1000 * frame) / rate)).filter((_, frame) => frame % 7 !== 3);
    expect(Math.abs(refreshRate(stamps) / rate - 1)).toBeLessThan(0.015);
  }
  expect([16, 18, 33, 67].map((interval) => framesDropped(interval, 60))).toEqual([0, 0, 1, 3]);
});

test('frequencies that cannot be shown or told apart are refused', () => {
  const refused = (frequencies: number[], refresh: number) => firstRefusal(squares(frequencies).targets, refresh);
  expect(refused([10, 29], 60)).toBeUndefined();
  expect(refused([10, 30], 60.1)).toContain('cannot show 30 Hz');
  expect(refused([10, 30], 120)).toBeUndefined();
  expect(refused([10, 10], 60)).toContain('Two targets');
  expect(refused([0], 60)).toContain('above 0');
});

test('the speller has forty keys from 8 to 15.8 Hz, a quarter of a cycle apart', () => {
  const keys = BOARDS.Speller.targets.toSorted((a, b) => a.frequency - b.frequency);
  expect(keys.map((key) => [key.frequency, key.phase])).toEqual(Array.from({ length: 40 }, (_, k) => [(40 + k) / 5, (k / 2) % 2]));
  expect(new Set(keys.map((key) => key.label)).size).toBe(40);
});

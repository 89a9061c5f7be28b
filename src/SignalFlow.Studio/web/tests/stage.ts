import type { Page } from '@playwright/test';

export const ACCEPT = 'I understand, start the flicker';

/** For the simulated subject, who runs in real time: a cue that a busy machine holds up for a second spoils its trial. */
export const TWO_ATTEMPTS = { retries: 1 };

export const stage = (page: Page) => page.getByRole('dialog', { name: 'Targets' });

/** Tells the simulated subject what to look at, all at once, so that no trial at random comes between. */
export async function wishFor(page: Page, labels: string[]): Promise<void> {
  const targets = await Promise.all(labels.map((label) => stage(page).getByText(label, { exact: true }).elementHandle()));
  await page.evaluate((elements) => {
    for (const element of elements) element.dispatchEvent(new MouseEvent('click', { bubbles: true }));
  }, targets);
}

interface Drawn {
  frame: number;
  levels: number[];
}

/**
 * Gives the page a screen of this rate. Its frames keep to real time, and come in a burst after a busy moment, so that load does not change the rate.
 * @param dropEvery Leaves out one frame in so many.
 * @returns A function that gives the frames in which the targets were lit.
 */
export async function fakeScreen(page: Page, rate: number, dropEvery = 1e9): Promise<() => Promise<Drawn[]>> {
  await page.addInitScript(
    ({ period, gap }) => {
      const drawn: Drawn[] = [];
      const next = new MessageChannel();
      let waiting: FrameRequestCallback[] = [];
      let frame = Math.floor(performance.now() / period);
      Object.assign(window, { drawn, requestAnimationFrame: (callback: FrameRequestCallback) => waiting.push(callback) });
      next.port1.onmessage = () => {
        if (frame * period > performance.now()) return void setTimeout(() => next.port2.postMessage(null), 4);
        const due = waiting;
        waiting = [];
        for (const callback of due) callback(frame * period);
        const lamps = [...document.querySelectorAll<HTMLElement>('.stage .lamp')];
        if (lamps.some((lamp) => lamp.style.opacity !== '')) drawn.push({ frame, levels: lamps.map((lamp) => Number(lamp.style.opacity)) });
        frame += frame % gap === 0 ? 2 : 1;
        next.port2.postMessage(null);
      };
      next.port2.postMessage(null);
    },
    { period: 1000 / rate, gap: dropEvery },
  );
  return () => page.evaluate(() => (window as unknown as { drawn: Drawn[] }).drawn);
}

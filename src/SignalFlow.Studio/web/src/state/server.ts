import { create } from 'zustand';
import { messageOf } from '../format';
import type { Routes } from '../wire';

const ATTEMPTS = 4;

export const STOPPED = 'The studio has stopped. Start signalflow studio again, and open the address that it prints.';

export const useServer = create(() => ({ isStopped: false, notice: null as string | null }));

export class Refusal extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

export async function ask<Name extends keyof Routes>(name: Name, request: Routes[Name][0], signal?: AbortSignal): Promise<Routes[Name][1]> {
  // Under the page's own policy the browser would send "Origin: null", which the server refuses.
  const options: RequestInit = { method: 'POST', body: JSON.stringify(request), referrerPolicy: 'same-origin', signal };
  let response: Response | null = null;
  // Browsers break off even local requests when the network changes, which must not end a calibration. Every route bears repeating.
  for (let attempt = 0; attempt < ATTEMPTS && !response && !signal?.aborted; attempt++) {
    if (attempt > 0) await pause(100 * attempt);
    response = await fetch(`api/${name}`, options).catch(() => null);
  }
  signal?.throwIfAborted();
  // A studio that was started again has another token.
  const isStopped = response === null || response.status === 403;
  if (isStopped !== useServer.getState().isStopped) useServer.setState({ isStopped });
  if (!response || isStopped) throw new Refusal(STOPPED, 0);
  const answer: unknown = await response.json();
  if (!response.ok) throw new Refusal((answer as { error: string }).error, response.status);
  return answer as Routes[Name][1];
}

/** Shows why something that the user asked for did not happen. */
export function report(error: unknown): void {
  if (!useServer.getState().isStopped) useServer.setState({ notice: messageOf(error) });
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

import { spawn, type ChildProcess } from 'node:child_process';
import { randomInt, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { test as base, expect, type Page } from '@playwright/test';

const TOOL =
  process.env.SIGNALFLOW_DLL ?? resolve(import.meta.dirname, '../../../../artifacts/bin/SignalFlow.Cli/debug/SignalFlow.Cli.dll');

/** A folder of its own, and the tool started in it with LSL kept to loopback, in a session and on ports of its own. */
export class Lab {
  readonly root = mkdtempSync(join(tmpdir(), 'signalflow-'));
  readonly folder = join(this.root, 'work');
  private readonly config = join(this.root, 'lsl_api.cfg');
  private readonly children: ChildProcess[] = [];

  constructor() {
    const port = 18000 + 16 * (2 * randomInt(60) + base.info().parallelIndex);
    const ports = `[ports]\nMulticastPort = ${port}\nBasePort = ${port + 1}\nPortRange = 15\n`;
    writeFileSync(this.config, `${ports}[multicast]\nResolveScope = machine\n[lab]\nSessionID = ${randomUUID()}\n`);
    mkdirSync(this.folder);
  }

  write(name: string, text: string): void {
    writeFileSync(join(this.folder, name), text);
  }

  read(name: string): string {
    return readFileSync(join(this.folder, name), 'utf8');
  }

  start(...args: string[]) {
    const child = spawn('dotnet', [TOOL, ...args], { cwd: this.folder, env: { ...process.env, LSLAPICFG: this.config } });
    const printed = { output: '', error: '' };
    child.stdout.on('data', (chunk: Buffer) => (printed.output += chunk.toString()));
    child.stderr.on('data', (chunk: Buffer) => (printed.error += chunk.toString()));
    this.children.push(child);
    return { child, printed };
  }

  /** Runs a command that must succeed, and gives its output. */
  async run(...args: string[]): Promise<string> {
    const { child, printed } = this.start(...args);
    await once(child, 'close');
    expect(child.exitCode, printed.error).toBe(0);
    return printed.output;
  }

  async studio(...args: string[]) {
    const { child, printed } = this.start('studio', '--port', '0', ...args);
    for await (const address of createInterface(child.stdout)) return { address, server: child };
    throw new Error(`The studio did not start. ${printed.error}`);
  }

  async close(): Promise<void> {
    const alive = this.children.filter((child) => child.exitCode === null && child.signalCode === null);
    await Promise.all(alive.map((child) => (child.kill('SIGKILL') ? once(child, 'exit') : Promise.resolve())));
    rmSync(this.root, { recursive: true });
  }
}

export const test = base.extend<{ lab: Lab }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  lab: async ({}, use) => {
    const lab = new Lab();
    await use(lab);
    await lab.close();
  },
  // Every test also shows that the page throws nothing, breaks no content policy and loads nothing from elsewhere.
  page: async ({ page }, use) => {
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.text().includes('Content Security Policy') && faults.push(message.text()));
    page.on('request', (request) => new URL(request.url()).hostname !== '127.0.0.1' && faults.push(request.url()));
    await use(page);
    expect(faults).toEqual([]);
  },
});

export const node = (page: Page, id: string) => page.getByTestId(`rf__node-${id}`);
export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
export const tab = (page: Page, name: string) => page.getByRole('tab', { name, exact: true });
export const field = (page: Page, name: string) => page.getByLabel(name, { exact: true });
export const problems = (page: Page) => page.getByRole('region', { name: 'Problems' });

/** Asks the studio as its page would. */
export async function post<T>(address: string, route: string, body: unknown = null): Promise<T> {
  const response = await fetch(`${address}api/${route}`, { method: 'POST', body: JSON.stringify(body) });
  expect(response.status, route).toBe(200);
  return (await response.json()) as T;
}

/** Two channels at 100 Hz and an EOG. Every 4 s a marker announces 3 s of 10 or 12 Hz, in turn. */
export function flickerTable(trials: number): string {
  let seed = trials;
  const noise = () => (seed = (seed * 16807) % 2147483647) / 2147483647 - 0.5;
  const rows = Array.from({ length: 400 * trials }, (_, t) => {
    const hertz = Math.floor(t / 400) % 2 === 0 ? 10 : 12;
    const response = t % 400 < 100 ? 0 : 8 * Math.sin((2 * Math.PI * hertz * t) / 100);
    return [t / 100, response + 20 * noise(), response / 2 + 20 * noise(), 20 * noise(), t % 400 === 100 ? hertz : ''].join(',');
  });
  return ['time,Oz,O1,EOG,marker', ...rows].join('\n');
}

/** A graph that decodes that table, with any further nodes. */
export function flickerGraph(more: object = {}): string {
  const nodes = {
    eeg: { type: 'source' },
    trials: { type: 'epoch', in: 'eeg', length: 2 },
    scores: { type: 'cca', in: 'trials', frequencies: [10, 12] },
    choice: { type: 'argmax', in: 'scores' },
  };
  return JSON.stringify({ nodes: { ...nodes, ...more } });
}

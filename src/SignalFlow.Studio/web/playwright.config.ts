import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { defineConfig } from '@playwright/test';

const chromium = (process.env.PATH ?? '')
  .split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync);

export default defineConfig({
  projects: [
    { name: 'tests', testDir: 'tests' },
    { name: 'benchmark', testDir: 'benchmark' },
  ],
  outputDir: join(tmpdir(), 'signalflow-browser-tests'),
  reporter: 'list',
  // Most of the time goes on waiting for signals in real time.
  workers: 2,
  forbidOnly: true,
  // Generous, because nothing here is a test of speed.
  timeout: 180_000,
  expect: { timeout: 40_000 },
  use: {
    viewport: { width: 1366, height: 768 },
    actionTimeout: 40_000,
    launchOptions: {
      executablePath: process.env.SIGNALFLOW_CHROMIUM ?? chromium,
      args: [
        '--disable-gpu',
        '--disable-quic',
        '--no-first-run',
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-sync',
        '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      ],
    },
  },
});

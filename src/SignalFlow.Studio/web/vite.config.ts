import { defineConfig } from 'vite';

export default defineConfig({
  // The page lives under the token's path, and the server embeds one flat folder.
  base: './',
  build: {
    assetsDir: '',
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
    license: { fileName: 'licences.txt' },
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
});

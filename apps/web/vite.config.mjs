import path from 'node:path';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

const inRoot = (file) => path.resolve(import.meta.dirname, '../..', file);

export default defineConfig({
  root: import.meta.dirname,
  // One build serves any sub-path.
  base: './',
  plugins: [react()],
  resolve: { alias: { '@leadline/contracts': inRoot('libs/contracts/src/index.ts') } },
  // The gateway puts a fresh nonce in its place.
  html: { cspNonce: 'STYLE_NONCE' },
  build: {
    outDir: inRoot('dist/apps/web'),
    emptyOutDir: true,
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1500,
    license: { fileName: 'assets/licenses.md' },
  },
  server: { proxy: { '/api': 'http://127.0.0.1:8080' } },
});

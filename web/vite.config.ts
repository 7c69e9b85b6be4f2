import { fileURLToPath } from 'node:url';
import { type Plugin, defineConfig } from 'vite';
import { coursePlugin } from './authoring/plugin.js';

/** Browsers refuse modules from file://, so the site is one classic script and opens from any folder. */
const classicScript: Plugin = {
  name: 'classic-script',
  apply: 'build',
  transformIndexHtml: {
    order: 'post',
    handler: (html) => html.replace('type="module"', 'defer').replaceAll(' crossorigin', ''),
  },
};

export default defineConfig({
  root: fileURLToPath(new URL('.', import.meta.url)),
  base: './',
  logLevel: 'warn',
  plugins: [classicScript, coursePlugin(fileURLToPath(new URL('course', import.meta.url)))],
  build: {
    outDir: '../dist/web',
    emptyOutDir: true,
    cssCodeSplit: false,
    modulePreload: false,
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 4000,
    rolldownOptions: {
      output: { format: 'iife' },
      checks: { moduleLevelDirective: false, emptyImportMeta: false, pluginTimings: false },
    },
  },
});

// The report's one script and one style sheet, which `qratchet report` writes into its file.
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

export default defineConfig({
  root: fileURLToPath(new URL('.', import.meta.url)),
  logLevel: 'warn',
  build: {
    outDir: '../dist/report',
    emptyOutDir: true,
    cssCodeSplit: false,
    modulePreload: false,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 4000,
    rolldownOptions: {
      input: fileURLToPath(new URL('src/report/main.tsx', import.meta.url)),
      output: { format: 'iife', entryFileNames: 'report.js', assetFileNames: 'report[extname]' },
      checks: { moduleLevelDirective: false, emptyImportMeta: false, pluginTimings: false },
    },
  },
});

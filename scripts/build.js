// Builds dist/. Each part is rebuilt only when its sources have changed.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { ROOT, isStamped, stampOf } from './stamp.js';

process.chdir(ROOT);

/** The code that decides a simulated result. Its hash is the code version, which keys the cache of results. */
const PHYSICS = ['common', 'devices', 'sim', 'compile', 'experiment'].map((folder) => `src/${folder}`);

async function buildProgram() {
  const { build } = await import('esbuild');
  rmSync('dist/chunks', { recursive: true, force: true });
  await build({
    entryPoints: { cli: 'src/cli/main.ts', 'evaluation-thread': 'src/runtime/evaluation-thread.ts' },
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
    logLevel: 'warning',
  });
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  writeFileSync('dist/code-version', `${version}+${stampOf(PHYSICS).slice(0, 12)}`);
}

async function buildWorkflows() {
  const { DefaultLogger, bundleWorkflowCode } = await import('@temporalio/worker');
  const { code } = await bundleWorkflowCode({
    workflowsPath: resolve('src/workflows/index.ts'),
    logger: new DefaultLogger('WARN'),
  });
  writeFileSync('dist/workflows.js', code);
}

const PARTS = [
  { name: 'program', sources: ['src'], build: buildProgram },
  { name: 'workflows', sources: [...PHYSICS, 'src/ratchet', 'src/campaign', 'src/workflows'], build: buildWorkflows },
];

mkdirSync('dist/.stamps', { recursive: true });
for (const { name, sources, build } of PARTS) {
  const stamp = stampOf([...sources, 'scripts', 'package.json']);
  if (isStamped(`dist/.stamps/${name}`, stamp)) continue;
  console.error(`Building the ${name}...`);
  await build();
  writeFileSync(`dist/.stamps/${name}`, stamp);
}

// Builds dist/. Each part is rebuilt only when its sources have changed.
// `node scripts/build.js program workflows` builds only the parts named.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { hashJudge } from './judge-hash.js';
import { ROOT, isStamped, stampOf } from './stamp.js';

process.chdir(ROOT);

/** What the workflows and the web app share with the program. */
const SHARED = [
  ...['common', 'devices', 'circuit', 'sim', 'compile', 'experiment', 'protocols'],
  ...['optimiser', 'ratchet', 'config', 'campaign'],
].map((folder) => `src/${folder}`);

async function buildProgram() {
  const { build } = await import('esbuild');
  rmSync('dist/chunks', { recursive: true, force: true });
  await build({
    entryPoints: {
      index: 'src/index.ts',
      cli: 'src/cli/main.ts',
      'evaluation-thread': 'src/runtime/evaluation-thread.ts',
    },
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
  writeFileSync('dist/code-version', `${version}+${await hashJudge(ROOT)}`);
}

async function buildWorkflows() {
  const { DefaultLogger, bundleWorkflowCode } = await import('@temporalio/worker');
  const { code } = await bundleWorkflowCode({
    workflowsPath: resolve('src/workflows/index.ts'),
    workflowInterceptorModules: [resolve('src/workflows/reset.ts')],
    logger: new DefaultLogger('WARN'),
  });
  // Every worker parses the source map at its start, and stack traces do not need the sources' text in it.
  const mapStart = code.lastIndexOf('base64,') + 'base64,'.length;
  const { sourcesContent, ...map } = JSON.parse(Buffer.from(code.slice(mapStart), 'base64').toString());
  writeFileSync('dist/workflows.js', code.slice(0, mapStart) + Buffer.from(JSON.stringify(map)).toString('base64'));
}

async function buildWeb() {
  const { build } = await import('vite');
  // Vite follows NODE_ENV, which a test runner sets.
  process.env.NODE_ENV = 'production';
  await build({ configFile: 'web/vite.config.ts' }).catch((error) => {
    // A teacher's slip in a lesson needs its file and line, and no stack.
    const slip = error.errors?.find(({ name }) => name === 'InputError');
    if (!slip) throw error;
    console.error(slip.message);
    process.exit(2);
  });
  await build({ configFile: 'web/vite.report.config.ts' });
}

function buildTypes() {
  rmSync('dist/types', { recursive: true, force: true });
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json'], {
    stdio: ['ignore', 2, 2],
  });
}

const PARTS = [
  { name: 'program', sources: ['src'], build: buildProgram },
  { name: 'workflows', sources: [...SHARED, 'src/workflows'], build: buildWorkflows },
  { name: 'web', sources: [...SHARED, 'configs', 'web'], build: buildWeb },
  // Slow, and needed only in a package, so it is built only when named.
  { name: 'types', sources: ['src'], build: buildTypes },
];

const names = PARTS.map(({ name }) => name);
const chosen = process.argv.length > 2 ? process.argv.slice(2) : names.filter((name) => name !== 'types');
const unknown = chosen.find((name) => !names.includes(name));
if (unknown !== undefined) {
  console.error(`There is no part "${unknown}". Choose from: ${names.join(', ')}.`);
  process.exit(2);
}

mkdirSync('dist/.stamps', { recursive: true });
for (const { name, sources, build } of PARTS.filter((part) => chosen.includes(part.name))) {
  const stamp = stampOf([...sources, 'scripts', 'package.json']);
  if (isStamped(`dist/.stamps/${name}`, stamp)) continue;
  console.error(`Building the ${name}...`);
  await build();
  writeFileSync(`dist/.stamps/${name}`, stamp);
}

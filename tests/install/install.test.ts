// The package from its tarball and from a git URL, in a folder with spaces. Under root, it also runs as `nobody`.
import { spawn } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { execute } from '../../src/runtime/embedded/processes.js';
import { ensureTemporalProgram } from '../../src/runtime/embedded/temporal-program.js';
import { isRoot } from '../../src/runtime/folders.js';
import { eventually } from '../support/home.js';

const NOBODY = { uid: 65534, gid: 65534 };
const root = mkdtempSync(join(tmpdir(), 'qratchet install '));
const tools = join(root, 'tools');
/** Without what the outer `npm run` says about this project. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|command|config_local_prefix)|^NODE_ENV$/.test(name),
  ),
);
const npm = (cwd: string, ...args: string[]) => execute('npm', [...args, '--no-audit', '--no-fund'], { cwd, env });

beforeAll(async () => {
  chmodSync(root, 0o755);
  // Root's own Node and Temporal may lie where an ordinary user cannot go.
  mkdirSync(tools);
  copyFileSync(process.execPath, join(tools, 'node'));
  copyFileSync(await ensureTemporalProgram(), join(tools, 'temporal'));
});
afterAll(() => rmSync(root, { recursive: true, force: true }));

async function tarball(): Promise<string[]> {
  await execute('git', ['clone', '--quiet', packagePath(), join(root, 'clone')]);
  await npm(join(root, 'clone'), 'pack', '--pack-destination', root);
  return [
    join(
      root,
      readdirSync(root).find((name) => name.endsWith('.tgz'))!,
    ),
    '--ignore-scripts',
  ];
}

describe.each([
  ['the tarball, with install scripts off', tarball, isRoot() ? NOBODY : {}],
  ['a git URL', async () => [`git+${pathToFileURL(packagePath()).href.replace(/\/$/, '')}`], {}],
])('installed from %s', (name, source, user) => {
  const project = join(root, `my project ${name.length}`);
  const home = join(project, 'user home');
  const options = {
    cwd: project,
    ...user,
    env: { PATH: `${tools}:/usr/bin:/bin`, HOME: home, QRATCHET_HOME: join(home, 'state') },
  };
  const command = join(project, 'node_modules', '.bin', 'qratchet');

  beforeAll(async () => {
    mkdirSync(home, { recursive: true });
    chmodSync(home, 0o777);
    writeFileSync(join(project, 'package.json'), '{"private": true, "type": "module"}');
    await npm(project, 'install', ...(await source()));
  });

  test('doctor is content, and a rung runs', async () => {
    expect(JSON.parse((await execute(command, ['doctor'], options)).stdout).ok).toBe(true);
    const [rung] = JSON.parse((await execute(command, ['run-ratchet', '--config', 'rung1'], options)).stdout);
    expect(rung.experiment_count).toBeGreaterThan(8);
    expect(rung.winner.metrics.acceptance_rate).toBeLessThan(1);
  });

  test('learn serves the app', async () => {
    const learn = spawn(command, ['learn', '--no-open'], options);
    let printed = '';
    learn.stdout.on('data', (text) => (printed += text));
    try {
      const url = await eventually('its address', () => /http:[^"\s]+/.exec(printed)?.[0], 30_000);
      const script = /<script[^>]+src="([^"]+)"/.exec(await (await fetch(url)).text())![1];
      expect((await fetch(new URL(script, url))).headers.get('content-type')).toMatch(/javascript/);
    } finally {
      learn.kill();
    }
  });

  test('the library has types', async () => {
    const program = `import { evaluate } from 'qratchet';\nevaluate({ verification: 'both' });\nevaluate({ verification: 'thrice' });`;
    writeFileSync(join(project, 'typed.ts'), program);
    const args = [
      packagePath('node_modules/typescript/bin/tsc'),
      '--noEmit',
      '--strict',
      '--skipLibCheck',
      '--module',
      'nodenext',
      'typed.ts',
    ];
    const { stdout } = await execute(process.execPath, args, { cwd: project }).catch((failure) => failure);
    expect(stdout.match(/error TS/g)).toHaveLength(1);
    expect(stdout).toMatch(/typed\.ts\(3,.*"thrice"/);
  });
});

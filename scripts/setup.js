// Installs and builds whatever is missing or stale. It uses Node alone, since it runs before the first install.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './stamp.js';

function run(command, args) {
  // Standard output is kept for the results of the command that follows.
  const { status, error } = spawnSync(command, args, { cwd: ROOT, stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  console.error(`Set-up failed at "${command} ${args.join(' ')}"${error ? `: ${error.message}` : ''}`);
  process.exit(1);
}

/** npm writes its own list of what it installed last, so an interrupted install has none. */
function isInstalled() {
  const packagesIn = (file) =>
    existsSync(join(ROOT, file)) ? JSON.parse(readFileSync(join(ROOT, file), 'utf8')).packages : {};
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

if (!isInstalled()) {
  console.error('Installing packages...');
  // The last two undo what an outer `npm install --global` or `npm pack --dry-run` hands down.
  run('npm', [
    'ci',
    '--include=dev',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--global=false',
    '--dry-run=false',
  ]);
}
run(process.execPath, ['scripts/build.js', ...process.argv.slice(2)]);

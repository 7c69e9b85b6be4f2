// Installs and builds whatever is missing or stale. It uses Node alone, since it runs before the first install.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, isStamped, stampOf } from './stamp.js';

const INSTALL_STAMP = 'node_modules/.qratchet-stamp';

function run(command, args) {
  // Standard output is kept for the results of the command that follows.
  const { status, error } = spawnSync(command, args, { cwd: ROOT, stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  console.error(`Set-up failed at "${command} ${args.join(' ')}"${error ? `: ${error.message}` : ''}`);
  process.exit(1);
}

const lock = stampOf(['package-lock.json']);
if (!isStamped(INSTALL_STAMP, lock)) {
  console.error('Installing packages...');
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
  writeFileSync(join(ROOT, INSTALL_STAMP), lock);
}
run(process.execPath, ['scripts/build.js']);

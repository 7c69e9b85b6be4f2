// Records a home as this release leaves it, with both servers' own files, for tests/released to open from then on.
//   npm run record-release
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, constants } from 'node:zlib';
import { packagePath } from '../src/config/files/package.js';
import { execute, stopProcess } from '../src/runtime/embedded/processes.js';
import { Home, eventually } from '../tests/support/home.js';
import { longRung, smallRung } from '../tests/support/rungs.js';

const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string };
const FOLDER = packagePath('tests/fixtures/released', version);

/** The servers' data, less what names this machine's paths and processes. */
async function pack(home: Home): Promise<Buffer> {
  const archive = join(home.folder, 'home.tar');
  const options = ['--owner=0', '--group=0', '--numeric-owner', '--exclude=postmaster.opts', '--exclude=*-shm'];
  await execute('tar', ['-cf', archive, ...options, '-C', home.state, 'postgres/cluster', 'temporal/data']);
  // The window is wide enough to see that PostgreSQL's three databases are nearly alike.
  return brotliCompressSync(readFileSync(archive), {
    params: { [constants.BROTLI_PARAM_LGWIN]: 24, [constants.BROTLI_PARAM_QUALITY]: 9 },
  });
}

const [home, undisturbed] = [0, 1].map(() => new Home({ QRATCHET_IDENTITY: 'recorder' }));
try {
  const rungs = [longRung(40), smallRung({ rung: 2 })].map((rung, index) => home.rungFile(`rung${index + 1}`, rung));
  const ratchet = ['run-ratchet', '--config', ...rungs, '--campaign', 'interrupted'];
  await home.json(['run-rung', '--config', home.rungFile('small', smallRung()), '--campaign', 'finished']);
  await undisturbed.json(ratchet);
  mkdirSync(FOLDER, { recursive: true });
  for (const [campaign, source] of Object.entries({ finished: home, interrupted: undisturbed })) {
    const { stdout } = await source.run(['export', campaign, '--format', 'jsonl']);
    writeFileSync(`${FOLDER}/home-${campaign}.jsonl`, stdout);
  }

  const running = home.start(ratchet);
  await eventually('its third step', () => running.printed.stderr.includes('step 3:'));
  running.process.kill('SIGKILL');
  await running.finished;
  await stopProcess(home.server('temporal')!, 'SIGKILL');
  await stopProcess(home.server('postgres')!, 'SIGINT');
  writeFileSync(`${FOLDER}/home.tar.br`, await pack(home));
  copyFileSync(packagePath('examples/library.js'), `${FOLDER}/library.js`);
  const example = await execute(process.execPath, [`${FOLDER}/library.js`], { env: undisturbed.environment() });
  writeFileSync(`${FOLDER}/library.txt`, example.stdout);
} finally {
  await Promise.all([home.close(), undisturbed.close()]);
}

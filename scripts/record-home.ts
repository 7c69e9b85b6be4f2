// Records a home as this release leaves it, with both servers' own files, for tests/released to open from then on.
//   npm run record-release
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { brotliCompressSync, constants } from 'node:zlib';
import { packagePath } from '../src/config/files/package.js';
import { execute, stopProcess } from '../src/runtime/embedded/processes.js';
import { Home, eventually } from '../tests/support/home.js';
import { longRung, smallRung } from '../tests/support/rungs.js';
import { FOLDER, circuitSearch, writeUsersFiles } from './release.js';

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

/** Kills a command `waitMs` after it has reported a step. */
async function interrupt(home: Home, command: string[], step: number, waitMs: number): Promise<void> {
  const running = home.start(command);
  await eventually(`step ${step}`, () => running.printed.stderr.includes(`step ${step}:`));
  await sleep(waitMs);
  running.process.kill('SIGKILL');
  if ((await running.finished).stdout !== '') throw new Error(`${command[0]} finished before it was killed.`);
}

const [home, undisturbed] = [0, 1].map(() => new Home({ QRATCHET_IDENTITY: 'recorder' }));
try {
  const rungs = [longRung(40), smallRung({ rung: 2 })].map((rung, index) => home.rungFile(`rung${index + 1}`, rung));
  const ratchet = ['run-ratchet', '--config', ...rungs, '--campaign', 'interrupted'];
  await home.json(['run-rung', '--config', home.rungFile('small', smallRung()), '--campaign', 'finished']);
  await undisturbed.json(ratchet);
  for (const [campaign, source] of Object.entries({ finished: home, interrupted: undisturbed })) {
    const { stdout } = await source.run(['export', campaign, '--format', 'jsonl']);
    writeFileSync(`${FOLDER}/home-${campaign}.jsonl`, stdout);
  }

  writeUsersFiles(home.folder);
  // The wait lets the next step's annealing begin.
  await interrupt(home, circuitSearch('search', 4, 20_000), 1, 700);
  await interrupt(home, ratchet, 3, 0);
  await stopProcess(home.server('temporal')!, 'SIGKILL');
  await stopProcess(home.server('postgres')!, 'SIGINT');
  writeFileSync(`${FOLDER}/home.tar.br`, await pack(home));
  copyFileSync(packagePath('examples/library.js'), `${FOLDER}/library.js`);
  const example = await execute(process.execPath, [`${FOLDER}/library.js`], { env: undisturbed.environment() });
  writeFileSync(`${FOLDER}/library.txt`, example.stdout);
} finally {
  await Promise.all([home.close(), undisturbed.close()]);
}

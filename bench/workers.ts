// One search for circuits on one worker of one thread, and on two; and how long a cancel and a kill hold it up.
import { setTimeout as sleep } from 'node:timers/promises';
import type { RungResult } from '../src/campaign/rung.js';
import { readOpenRuns } from '../src/client/annealing.js';
import { formatFixed } from '../src/common/format.js';
import { Home, type Running, eventually } from '../tests/support/home.js';
import { Operator } from '../tests/support/operator.js';

/** `discover`'s own effort, unless DISCOVER_SET gives other `--set` arguments, with spaces between them. */
const SEARCH = { protocol: 'cz_422', device: 'fake_fez', set: process.env.DISCOVER_SET?.split(' ') ?? [] };

/** So that no run ends by itself. */
const ENDLESS = { ...SEARCH, circuit: 'unitary', noise: 'scheduled', set: { moves_per_challenger: 1e8 } };

const secondsSince = (start: number): number => (performance.now() - start) / 1000;

/** Servers with an empty database, so that no evaluation is stored, and no worker but those that are asked for. */
async function withWorkers<Result>(
  count: number,
  task: (operator: Operator, workers: Running[], home: Home) => Promise<Result>,
): Promise<Result> {
  const home = new Home({ QRATCHET_THREADS: '1' });
  const operator = await Operator.of(home);
  try {
    const workers = Array.from({ length: count }, () => home.start(['worker']));
    await eventually('the workers', async () => (await operator.pollers('qratchet-threads')) === count);
    return await task(operator, workers, home);
  } finally {
    await operator.close();
    await home.close();
  }
}

async function timeSearch(operator: Operator): Promise<{ seconds: number; winner: string }> {
  const start = performance.now();
  const { winner } = (await (await operator.discover('timed', SEARCH)).result()) as RungResult;
  return { seconds: secondsSince(start), winner: `${winner.spec.circuit}, error ${winner.metrics.logical_infidelity}` };
}

async function timeKillAndCancel(operator: Operator, [worker]: Running[], home: Home): Promise<void> {
  const shareDone = async (): Promise<number> => Math.max(0, ...(await readOpenRuns(operator.services, 'endless')));
  const handle = await operator.discover('endless', {
    ...ENDLESS,
    set: { ...ENDLESS.set, max_challengers_per_step: 1 },
  });
  await eventually('a checkpoint', shareDone, 300_000);
  await sleep(10_000);
  let checkpoint = await shareDone();
  let movedAt = performance.now();
  let longest = 0;
  for (const start = performance.now(); secondsSince(start) < 20; await sleep(50)) {
    const share = await shareDone();
    longest = Math.max(longest, secondsSince(movedAt));
    if (share > checkpoint) movedAt = performance.now();
    checkpoint = share;
  }
  worker.process.kill('SIGKILL');
  const killedAt = performance.now();
  await sleep(1000);
  checkpoint = await shareDone();
  home.start(['worker']);
  await eventually('the run to go on', async () => (await shareDone()) > checkpoint);
  console.log(
    `Checkpoints were at most ${formatFixed(longest, 1)} s apart. ${formatFixed(secondsSince(killedAt), 1)} s after a kill, a new worker had passed the last.`,
  );
  const cancelledAt = performance.now();
  await handle.cancel();
  await operator.run('experiment', 'next', { config: 'rung1' });
  console.log(
    `${formatFixed(secondsSince(cancelledAt), 1)} s after a cancel, the one thread had finished another campaign.`,
  );
}

export async function benchWorkers(): Promise<void> {
  const one = await withWorkers(1, timeSearch);
  const two = await withWorkers(2, timeSearch);
  console.log(
    `One worker: ${formatFixed(one.seconds, 1)} s. Two: ${formatFixed(two.seconds, 1)} s, which is ${formatFixed(one.seconds / two.seconds, 2)} times as fast.`,
  );
  if (one.winner !== two.winner) throw new Error(`The winners differ: ${one.winner}, and ${two.winner}.`);
  console.log(`Both found ${one.winner}.`);
  await withWorkers(1, timeKillAndCancel);
}

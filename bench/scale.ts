// Campaigns of 1,000 and 10,000 evaluations, and the larger again across two workers of which one is killed.
import { deepStrictEqual } from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { table } from '../src/cli/output.js';
import { formatFixed, formatNumber } from '../src/common/format.js';
import { Home, type Running, eventually } from '../tests/support/home.js';
import { longRung } from '../tests/support/rungs.js';
import { sql, temporal } from '../tests/support/temporal.js';

const CHALLENGERS = 50;

/** The most memory that a running process has held. Linux only. */
function peakMegabytes({ process }: Running): number {
  return Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${process.pid}/status`, 'utf8'))![1]) / 1000;
}

async function runCampaign(
  evaluations: number,
  killOne: boolean,
): Promise<{ row: (string | number)[]; seconds: number; result: unknown }> {
  const home = new Home();
  try {
    const up = await home.up();
    const second = killOne ? home.start(['worker']) : null;
    await eventually('the second worker', () => !second || second.printed.stderr.includes('The worker is ready'));
    const count = async (name: string): Promise<number> =>
      Number((await sql(up.database_url, `SELECT count(*) FROM ${name}`))[0].count);

    // Both sizes search the same space.
    const config = { ...longRung(10_000 / CHALLENGERS, CHALLENGERS), step_budget: evaluations / CHALLENGERS };
    const start = performance.now();
    const input = ['--type', 'ratchet', '--task-queue', 'qratchet', '--input', JSON.stringify({ configs: [config] })];
    const finished = temporal(up.temporal_address, 'workflow', 'execute', '-w', 'scale', ...input);
    if (killOne) {
      // The one to go is whichever ran the newest task of the rung, so that it has work in hand.
      await eventually('half the campaign', async () => (await count('evaluations')) >= evaluations / 2, 600_000);
      const { events } = await temporal(up.temporal_address, 'workflow', 'show', '-w', 'scale/rung-1');
      const identity: string = events.findLast((event: object) => 'workflowTaskStartedEventAttributes' in event)
        .workflowTaskStartedEventAttributes.identity;
      [up, second!].find(({ process }) => identity.endsWith(`:${process.pid}`))!.process.kill('SIGKILL');
    }
    const { result } = await finished;
    const seconds = (performance.now() - start) / 1000;
    const survivor = second && up.process.signalCode ? second : up;
    const label = killOne ? 'two, one killed' : 'one';
    return {
      row: [
        await count('evaluations'),
        label,
        await count('runs'),
        formatNumber(seconds),
        formatFixed(peakMegabytes(survivor), 0),
      ],
      seconds,
      result,
    };
  } finally {
    await home.close();
  }
}

export async function benchScale(): Promise<void> {
  const small = await runCampaign(1000, false);
  const large = await runCampaign(10_000, false);
  const shared = await runCampaign(10_000, true);
  console.log(
    table(
      ['evaluations', 'workers', 'workflow runs', 'seconds', "worker's peak, MB"],
      [small.row, large.row, shared.row],
    ),
  );
  console.log(`Ten times the evaluations take ${formatFixed(large.seconds / small.seconds, 1)} times as long.`);
  deepStrictEqual(shared.result, large.result);
  console.log('With a worker killed, the result is the same.');
}

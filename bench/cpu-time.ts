import { median } from '../src/common/statistics.js';

const WARM_ROUNDS = 3;
const ROUNDS = 7;
const ROUND_SECONDS = 0.1;

function timeRound(task: () => unknown): number {
  const start = process.cpuUsage();
  for (let calls = 1; ; calls++) {
    task();
    const { user, system } = process.cpuUsage(start);
    if (user + system >= 1e6 * ROUND_SECONDS) return (user + system) / 1e6 / calls;
  }
}

/** The CPU time of one call of each task. They take turns, so that other load on the machine falls on all alike. */
export function cpuSeconds(tasks: readonly (() => unknown)[]): number[] {
  const rounds = Array.from({ length: WARM_ROUNDS + ROUNDS }, () => tasks.map(timeRound)).slice(WARM_ROUNDS);
  return tasks.map((_, i) => median(rounds.map((round) => round[i])));
}

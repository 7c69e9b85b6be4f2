// The five rungs, from servers down to servers down, beside a bare loop of Qiskit and Aer.
import { existsSync } from 'node:fs';
import { table } from '../src/cli/output.js';
import { formatNumber } from '../src/common/format.js';
import { median, sum } from '../src/common/statistics.js';
import { packagePath } from '../src/config/files/package.js';
import { SHIPPED_CONFIGS, loadConfig } from '../src/config/files/rung-files.js';
import type { Recipe } from '../src/experiment/recipe.js';
import { Home } from '../tests/support/home.js';
import { sourceCircuits } from './compiler.js';
import { runPeer } from './python.js';

const RUNS = 5;
const ORIGINALS = packagePath('../shared/reference/original-configs');

interface Line {
  spec: Recipe;
  cheap_score: number | null;
}

/** What Qiskit's compiling and Aer's own time add up to: no start-up, noise building or glue. */
function peerSeconds(recipes: Recipe[]): number {
  const jobs = recipes.map((recipe) => ({
    device: recipe.target_backend,
    level: recipe.optimization_level,
    seed: 0,
    runs: 2,
    circuits: sourceCircuits(recipe),
  }));
  const compiled = runPeer<{ seconds: number; circuits: string[] }[]>('qiskit_compile.py', jobs);
  const runs = compiled.flatMap(({ circuits }, i) =>
    circuits.map((qasm) => ({ device: jobs[i].device, qasm, runs: 1 })),
  );
  return sum(compiled.map(({ seconds }) => seconds)) + sum(runPeer<number[]>('time_aer.py', runs));
}

/** One run with nothing cached. In a `used` home the servers have their data already, from a `list`. */
async function timeRun(configs: readonly string[], used: boolean): Promise<{ seconds: number; lines: Line[] }> {
  const home = new Home();
  try {
    if (used) await home.json(['list']);
    const start = performance.now();
    await home.json(['run-ratchet', '--config', ...configs, '--campaign', 'bench']);
    const seconds = (performance.now() - start) / 1000;
    const { stdout } = await home.run(['export', 'bench', '--format', 'jsonl']);
    return {
      seconds,
      lines: stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line) as Line),
    };
  } finally {
    await home.close();
  }
}

export async function benchCampaign(): Promise<void> {
  const hasOriginals = existsSync(ORIGINALS);
  console.log(
    hasOriginals ? "The original's five rung files." : "The shipped rungs: the original's files are not in ../shared.",
  );
  const configs = SHIPPED_CONFIGS.slice(0, 5).map((name) => (hasOriginals ? `${ORIGINALS}/${name}.yaml` : name));
  await timeRun(configs, false); // Fetches the servers' programs if need be, and fills the system's file cache.
  const runs = { fresh: [] as number[], used: [] as number[] };
  let recipes: Recipe[] = [];
  for (let run = 0; run < RUNS; run++) {
    runs.fresh.push((await timeRun(configs, false)).seconds);
    const { seconds, lines } = await timeRun(configs, true);
    runs.used.push(seconds);
    recipes = lines.filter(({ cheap_score }) => cheap_score !== null).map(({ spec }) => spec);
  }

  const textbook = loadConfig(configs[0]).bootstrap_incumbent;
  const peers = [peerSeconds(recipes), (peerSeconds(Array<Recipe>(10).fill(textbook)) / 10) * recipes.length];
  console.log(
    `Qiskit and Aer spend ${formatNumber(peers[0])} s on the campaign's own ${recipes.length} feasible recipes, on one device each,`,
  );
  console.log(`and ${formatNumber(peers[1])} s on as many of rung 1's starting recipe.`);
  const rows = Object.entries(runs).map(([home, times]) => [
    home,
    ...[median(times), Math.max(...times), ...peers.map((seconds) => median(times) / seconds)].map((value) =>
      formatNumber(value),
    ),
  ]);
  console.log(table(['home', 'median, s', 'slowest, s', 'share of the first', 'share of the second'], rows));
}

// The time to judge cultivation circuits exactly, beside the time that Clifft and Stim take to sample them to 10%.
import { existsSync, readFileSync } from 'node:fs';
import { readStim } from '../src/circuit/stim/read.js';
import { table } from '../src/cli/output.js';
import { formatNumber } from '../src/common/format.js';
import { packagePath } from '../src/config/files/package.js';
import type { Delivered } from '../src/sim/detector-circuit.js';
import { simulateDetectorCircuit } from '../src/sim/pauli/exact.js';
import { detectorCircuitOf } from '../tests/support/stim-circuits.js';
import { cpuSeconds } from './cpu-time.js';
import { runStimPeer } from './python.js';

const FOLDER = packagePath('../shared/reference/published');

/** V8 takes about so many to finish optimising. */
const WARM_CALLS = 200;

interface Sampled {
  seconds: number;
  is_extrapolated: boolean;
  kept?: number;
  wrong?: number;
  kept_and_wrong?: number;
}

const SAMPLERS = { clifft: 'Clifft', clifft_by_faults: 'Clifft, by number of faults', stim: 'Stim' };

/** Each file, with the samplers that can take it and the most seconds that each may sample for. */
const CASES: [string, Partial<Record<keyof typeof SAMPLERS, number>>][] = [
  ['d3_t_p0.001.stim', { clifft: 300, clifft_by_faults: 40 }],
  ['d3_s_p0.001.stim', { clifft: 20, stim: 120 }],
  ['d5_t_p0.001.stim', { clifft: 20 }],
];

/** From the file's text, so reading it and checking its detectors are timed too. */
function judge(text: string): Delivered {
  return simulateDetectorCircuit(detectorCircuitOf(readStim(text)), { workLimit: 2 ** 36 })!;
}

export function benchStim(): void {
  if (!existsSync(FOLDER)) return console.log(`Left out: the published circuits are not in ${FOLDER}.`);
  const rows = CASES.flatMap(([file, samplers]) => {
    const text = readFileSync(`${FOLDER}/${file}`, 'utf8');
    const start = process.cpuUsage();
    const exact = judge(text);
    const { user, system } = process.cpuUsage(start);
    const first = (user + system) / 1e6;
    for (let call = 0; first < 10 && call < WARM_CALLS; call++) judge(text);
    const [ours] = first > 10 ? [first] : cpuSeconds([() => judge(text)]);
    const theirs = Object.entries(samplers).map(([sampler, seconds]) => {
      const expected = exact.yield * exact.logical_infidelity;
      const run = runStimPeer<Sampled>('time_samplers.py', { sampler, text, seconds, expected });
      const error = run.kept_and_wrong === undefined ? run.wrong! / run.kept! : run.kept_and_wrong / exact.yield;
      const time = `${formatNumber(run.seconds, 3)}${run.is_extrapolated ? '*' : ''}`;
      const name = SAMPLERS[sampler as keyof typeof SAMPLERS];
      return ['', name, formatNumber(error, 3), run.wrong ?? '-', time, formatNumber(run.seconds / ours, 3)];
    });
    console.log(`${file}: our first call took ${formatNumber(first, 2)} s.`);
    return [
      [file, 'qratchet, exact', formatNumber(exact.logical_infidelity), '-', formatNumber(ours, 3), 1],
      ...theirs,
    ];
  });
  console.log(table(['file', 'by', 'logical error', 'wrong shots', 'CPU seconds', 'times ours'], rows));
  console.log('Samplers run on one thread, to a standard error of 10%. * marks a time worked out from a shorter run.');
  console.log(`Our peak memory was ${Math.round(process.resourceUsage().maxRSS / 1024)} MiB.`);
}

// Each noise model against public runs on IBM's devices. The runs are other people's, and are not in this repository.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Outcomes } from '../src/circuit/circuit.js';
import { parseQasm } from '../src/circuit/qasm/parse.js';
import { table } from '../src/cli/output.js';
import { distinct, mapValues } from '../src/common/collections.js';
import { formatFixed } from '../src/common/format.js';
import { mean, median, sum } from '../src/common/statistics.js';
import { loadDevice } from '../src/config/files/devices.js';
import { packagePath } from '../src/config/files/package.js';
import { fitOf } from '../src/sim/compare.js';
import { simulate } from '../src/sim/simulate.js';

const RUNS_FOLDER = process.env.QRATCHET_HARDWARE_RUNS ?? packagePath('../shared/reference/hardware-runs');

const MODELS = { scheduled: 'scheduled', realistic: 'realistic' } as const;

interface Fit {
  distance: number;
  shotNoise: number;
  /** Measured error over predicted error. An error is a shot that the circuit cannot give without noise. */
  ratio: number;
}

export interface HardwareRun {
  kind: string;
  source: string;
  fits: Record<keyof typeof MODELS, Fit>;
}

function readRun(path: string): HardwareRun {
  const run = JSON.parse(readFileSync(path, 'utf8'));
  const circuit = parseQasm(readFileSync(path.replace(/json$/, 'qasm'), 'utf8'), path);
  const device = loadDevice(join(RUNS_FOLDER, run.device));
  const ideal = simulate(circuit, device, 'none');
  const errorIn = (outcomes: Outcomes): number =>
    sum(Object.entries(outcomes).map(([bits, weight]) => ((ideal[bits] ?? 0) < 1e-9 ? weight : 0))) /
    sum(Object.values(outcomes));
  const fits = mapValues(MODELS, (model): Fit => {
    const predicted = simulate(circuit, device, model);
    const { distance, shot_noise_distance } = fitOf(predicted, run.counts);
    return { distance, shotNoise: shot_noise_distance, ratio: errorIn(run.counts) / errorIn(predicted) };
  });
  return { kind: run.kind, source: `${run.repository}, ${run.licence}`, fits };
}

export function readHardwareRuns(): HardwareRun[] {
  const files = readdirSync(RUNS_FOLDER, { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.qasm'),
  );
  return files.sort().map((file) => readRun(join(RUNS_FOLDER, file.replace(/qasm$/, 'json'))));
}

/** The mean distances of some runs, and the median of their ratios. */
export function summariseRuns(runs: readonly HardwareRun[]): HardwareRun['fits'] {
  return mapValues(MODELS, (model) => ({
    distance: mean(runs.map(({ fits }) => fits[model].distance)),
    shotNoise: mean(runs.map(({ fits }) => fits[model].shotNoise)),
    ratio: median(runs.map(({ fits }) => fits[model].ratio)),
  }));
}

export function benchHardwareRuns(): void {
  if (!existsSync(RUNS_FOLDER))
    return console.log(`Left out: there is no ${RUNS_FOLDER}. Name the runs' folder in QRATCHET_HARDWARE_RUNS.`);
  const runs = readHardwareRuns();
  const rows = [...distinct(runs.map(({ kind }) => kind)).sort(), 'all'].map((kind) => {
    const some = runs.filter((run) => kind === 'all' || run.kind === kind);
    const { scheduled, realistic } = summariseRuns(some);
    const distances = [scheduled.distance, realistic.distance, realistic.shotNoise].map((value) =>
      formatFixed(value, 4),
    );
    return [kind, some.length, ...distances, ...[scheduled, realistic].map(({ ratio }) => formatFixed(ratio, 2))];
  });
  console.log('Mean total variation distance to the counts, and the median of measured over predicted error:');
  console.log(
    table(['kind', 'runs', 'scheduled', 'realistic', 'shot noise', 'ratio, scheduled', 'ratio, realistic'], rows),
  );
  console.log(`Runs from:\n  ${distinct(runs.map(({ source }) => source)).join('\n  ')}`);
}

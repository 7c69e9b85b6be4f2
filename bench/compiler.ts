// The compiler beside Qiskit: the merit of its circuits, as the oracle judges, and the time that it takes.
import { readFileSync } from 'node:fs';
import { type Circuit, type Outcomes, circuitCost, gate, measure } from '../src/circuit/circuit.js';
import { letterOn } from '../src/circuit/pauli.js';
import { toQasm } from '../src/circuit/qasm/write.js';
import { table } from '../src/cli/output.js';
import { mapValues } from '../src/common/collections.js';
import { formatNumber } from '../src/common/format.js';
import { geometricMean, mean } from '../src/common/statistics.js';
import { loadDevice } from '../src/config/files/devices.js';
import { packagePath } from '../src/config/files/package.js';
import { shotStatistics } from '../src/experiment/measurement/shot-statistics.js';
import { compileRecipe } from '../src/experiment/preparation/compile.js';
import { circuitOf, circuitsOf } from '../src/experiment/preparation/compiled.js';
import { postselectionMask } from '../src/experiment/preparation/preparation-of.js';
import { allSettings, syndromeSizeOf } from '../src/experiment/protocol.js';
import type { Recipe } from '../src/experiment/recipe.js';
import { DEFAULT_RECIPE } from '../src/protocols/index.js';
import { DATA_QUBITS } from '../src/protocols/t-422/code.js';
import { T_422 } from '../src/protocols/t-422/index.js';
import type { TStateFields } from '../src/protocols/t-422/preparation.js';
import { benchGeneralCircuits } from './general-circuits.js';
import { runPeer } from './python.js';

const LEVELS = [0, 1, 2, 3];
const TIMED_DEVICES = ['fake_brisbane', 'fake_fez', 'fake_berlin', 'fake_perth'];
const RUNS = 5;
const CIRCUIT_NAMES = Object.keys(allSettings(T_422));
const BASIS_CHANGES = { X: ['h'], Y: ['sdg', 'h'], Z: [], I: [] } as const;

/** A row of Qiskit's results at level 3, over five seeds. */
interface BaselineRow extends Pick<TStateFields, 'verification' | 'ancilla_strategy'> {
  device: string;
  median: { merit: number; two_qubit_gates: number };
  best_merit: number;
}

/** Acceptance x witness, from the outcomes of the four circuits in order. */
function meritOf(recipe: Recipe, outcomes: readonly Outcomes[]): number {
  const tallies = mapValues(allSettings(T_422), (_, name) => {
    const tally = new Float64Array(2 ** (syndromeSizeOf(T_422.prepare(recipe)) + DATA_QUBITS.length));
    for (const [bits, p] of Object.entries(outcomes[CIRCUIT_NAMES.indexOf(name)])) tally[parseInt(bits, 2)] = p;
    return tally;
  });
  return shotStatistics(T_422, tallies, postselectionMask(T_422, recipe), 1).acceptedWitness.value;
}

/** Each row of the baseline, with what our level 3 reaches by the oracle. */
export function meritsByOracle(): (BaselineRow & { merit: number; gates: number })[] {
  const rows: BaselineRow[] = JSON.parse(readFileSync(packagePath('tests/fixtures/qiskit-baseline.json'), 'utf8'));
  const cases = rows.map(({ device, verification, ancilla_strategy }) => {
    const recipe = { ...DEFAULT_RECIPE, target_backend: device, verification, ancilla_strategy, optimization_level: 3 };
    return { device, recipe, compiled: compileRecipe(T_422, recipe, loadDevice(device), 0) };
  });
  const jobs = cases.flatMap(({ device, compiled }) =>
    CIRCUIT_NAMES.map((name) => ({ device, qasm: toQasm(circuitOf(compiled, name)) })),
  );
  const outcomes = runPeer<{ probabilities: Outcomes }[]>('ask_oracle.py', jobs).map((each) => each.probabilities);
  return cases.map(({ recipe, compiled }, i) => ({
    ...rows[i],
    merit: meritOf(recipe, outcomes.slice(i * CIRCUIT_NAMES.length)),
    gates: circuitCost(compiled.body).twoQubitGates,
  }));
}

function reportMerits(): void {
  const results = meritsByOracle();
  const rows = results.map((row) => [
    row.device,
    row.verification + (row.ancilla_strategy === 'reused_single' ? ', reused' : ''),
    ...[row.median.merit, row.best_merit, row.merit].map((value) => formatNumber(value)),
    row.median.two_qubit_gates,
    row.gates,
  ]);
  console.log(table(['device', 'checks', 'Qiskit median', 'Qiskit best', 'qratchet', 'its gates', 'our gates'], rows));
  const reached = results.filter((row) => row.merit >= row.median.merit).length;
  const beaten = results.filter((row) => row.merit > row.best_merit).length;
  console.log(
    `Of ${results.length} rows, merit reaches Qiskit's median in ${reached} and beats its best in ${beaten}.`,
  );
}

/** The four circuits as Qiskit is given them: with no barrier, so that it is free to do its best. */
export function sourceCircuits(recipe: Recipe): Circuit[] {
  const { encoder, checks } = T_422.prepare(recipe);
  const syndromeBits = syndromeSizeOf(T_422.prepare(recipe));
  const registers = [{ name: 'bits', size: syndromeBits + DATA_QUBITS.length }];
  return CIRCUIT_NAMES.map((name) => {
    const ending = DATA_QUBITS.flatMap((qubit) => [
      ...BASIS_CHANGES[letterOn(allSettings(T_422)[name], qubit)].map((change) => gate(change, [qubit])),
      measure(qubit, syndromeBits + qubit),
    ]);
    return { registers, operations: [...encoder, ...checks, ...ending] };
  });
}

/** The least of some runs, as for Qiskit. Only the device's graph and its regions are kept between them. */
function ourSeconds(recipe: Recipe): number {
  const device = loadDevice(recipe.target_backend);
  const timeOne = (): number => {
    const start = performance.now();
    const compiled = compileRecipe(T_422, recipe, device, 0);
    circuitsOf(compiled);
    return (performance.now() - start) / 1000;
  };
  return Math.min(...Array.from({ length: RUNS }, timeOne));
}

function timeLevel(level: number): (string | number)[] {
  const recipes = TIMED_DEVICES.flatMap((target_backend) =>
    (['both', 'z_only', 'none'] as const).map((verification) => ({
      ...DEFAULT_RECIPE,
      target_backend,
      verification,
      optimization_level: level,
    })),
  );
  const jobs = recipes.map((recipe) => ({
    device: recipe.target_backend,
    level,
    seed: 0,
    runs: RUNS,
    circuits: sourceCircuits(recipe),
  }));
  const theirs = runPeer<{ seconds: number }[]>('qiskit_compile.py', jobs).map(({ seconds }) => seconds);
  // One pass first, for V8 to compile the code.
  recipes.forEach(ourSeconds);
  const ours = recipes.map(ourSeconds);
  const ratios = theirs.map((seconds, i) => seconds / ours[i]);
  const figures = [1000 * mean(theirs), 1000 * mean(ours), geometricMean(ratios), Math.min(...ratios)];
  return [level, ...figures.map((value) => formatNumber(value))];
}

export function benchCompiler(): void {
  benchGeneralCircuits();
  reportMerits();
  console.log(`A recipe's four circuits, with two checks, one and none, on ${TIMED_DEVICES.join(', ')}:`);
  const head = ['level', 'Qiskit, mean ms', 'qratchet, mean ms', 'times as fast (geometric mean)', 'at the least'];
  console.log(table(head, LEVELS.map(timeLevel)));
}

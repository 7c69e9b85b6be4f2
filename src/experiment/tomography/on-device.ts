// The circuits that a device runs for tomography, and what their counts say.
import { type Circuit, type Outcomes, gate, measure } from '../../circuit/circuit.js';
import { sum } from '../../common/statistics.js';
import type { Device } from '../../devices/device.js';
import { shotReader } from '../preparation/tracking.js';
import type { Recipe } from '../recipe.js';
import { type BasisCounts, basesFor } from './bases.js';
import type { QubitReadout } from './readout.js';
import { calibratedReadout } from './simulated.js';
import { type StateCircuit, endingFor, trackingOfState } from './state-circuit.js';

/** Readout is measured before and after the bases, so that drift during the job averages out. */
const MOMENTS = ['before', 'after'];
/** Its error enters every basis alike, so each of its circuits gets this many times the shots. */
const READOUT_SHOTS = 2;

const allBases = ({ qubits }: StateCircuit): string[] => basesFor(qubits.length, [[...qubits.keys()]]);

/** Every basis, and the qubits read in |0...0> and |1...1>. */
export function tomographyCircuits(
  preparation: StateCircuit,
  device: Device,
  shots: number,
): { name: string; circuit: Circuit; shots: number }[] {
  const { qubits, operations, registers } = preparation;
  const readout = { name: 'readout', size: qubits.length };
  const [before, after] = MOMENTS.map((moment) =>
    [[], qubits.map((qubit) => gate('x', [qubit]))].map((flips, value) => ({
      name: `${value}/${moment}`,
      circuit: { registers: [readout], operations: [...flips, ...qubits.map((qubit, bit) => measure(qubit, bit))] },
      shots: READOUT_SHOTS * shots,
    })),
  );
  const bases = allBases(preparation).map((name) => ({
    name,
    circuit: {
      registers: [...registers, readout],
      operations: [...operations, ...endingFor(preparation, name, device)],
    },
    shots,
  }));
  return [...before, ...bases, ...after];
}

function postselect(outcomes: Outcomes, preparation: StateCircuit, basis: string): Outcomes {
  const read = shotReader(trackingOfState(preparation), basis);
  const kept: Outcomes = {};
  for (const [bits, count] of Object.entries(outcomes)) {
    const data = read(bits);
    if (data !== null) kept[data] = (kept[data] ?? 0) + count;
  }
  return kept;
}

/** The flips are as measured. The far smaller errors of the pulses come from the calibration. */
function measuredReadout(
  counts: ReadonlyMap<string, Outcomes>,
  bit: number,
  qubit: number,
  device: Device,
): QubitReadout {
  const [zero, one] = ['0', '1'].map((value) => {
    const entries = MOMENTS.flatMap((moment) => Object.entries(counts.get(`${value}/${moment}`)!));
    const shots = sum(entries.map(([, count]) => count));
    return { shots, wrong: sum(entries.map(([bits, count]) => (bits.at(-1 - bit) === value ? 0 : count))) / shots };
  });
  const { turns } = calibratedReadout(qubit, { device, model: 'scheduled' });
  // The pulse that prepares |1> fails as often as one that changes the basis, and that is no fault of the readout.
  const unflipped = turns ? (1 - turns.X.shrink + turns.X.shift) / 2 : 0;
  const flip1 = Math.max(0, (one.wrong - unflipped * (1 - zero.wrong)) / (1 - unflipped));
  return { flip0: zero.wrong, flip1, shots: zero.shots, turns };
}

/** `counts` are those of `tomographyCircuits`, by name. */
export function readTomographyCounts(
  preparation: StateCircuit,
  device: Device,
  counts: ReadonlyMap<string, Outcomes>,
): { counts: BasisCounts; readout: QubitReadout[] } {
  return {
    counts: Object.fromEntries(
      allBases(preparation).map((name) => [name, postselect(counts.get(name)!, preparation, name)]),
    ),
    readout: preparation.qubits.map((qubit, bit) => measuredReadout(counts, bit, qubit, device)),
  };
}

/** The result of a `tomography` workflow: all that was paid for. Fitting it is free, and can be done again. */
export interface TomographyCounts {
  device: string;
  /** True for a rehearsal. */
  simulated: boolean;
  calibrated_at: string;
  job_ids: string[];
  spec: Recipe;
  /** The physical qubit of each data qubit. */
  data_qubits: number[];
  /** For each basis, before postselection. */
  shots: number;
  /** After postselection. */
  counts: BasisCounts;
  /** By data qubit. */
  readout: QubitReadout[];
}

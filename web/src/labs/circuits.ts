// Labs in which the learner writes a small circuit, and follows its state gate by gate.
import {
  type Circuit,
  type Gate,
  type Operation,
  circuitCost,
  flattenBranches,
  gate,
} from '../../../src/circuit/circuit.js';
import { type PauliVector, expectation, signedMean } from '../../../src/circuit/pauli.js';
import { type StateVector, applyGates, basisState } from '../../../src/circuit/state-vector.js';
import { InputError } from '../../../src/common/errors.js';
import { formatPercent } from '../../../src/common/format.js';
import { sum } from '../../../src/common/statistics.js';
import { isStabilizerState } from '../../../src/experiment/code/factors.js';
import { DATA_QUBITS } from '../../../src/protocols/t-422/code.js';
import { T_422 } from '../../../src/protocols/t-422/index.js';
import { acceptedState } from '../../../src/sim/fast/evolve.js';
import { idealChannels, measuredBits } from '../../../src/sim/noise.js';
import { defineLab, editor, fields, namedChoice, slider } from './lab.js';
import {
  type Branch,
  NO_CHANCE,
  type Step,
  bitsText,
  chanceOf,
  drawingOf,
  ketText,
  readSmallCircuit,
  traceCircuit,
  traceView,
} from './trace.js';

const qasm = editor('The circuit');

const lastBranches = (steps: readonly Step[]): Branch[] => steps.at(-1)!.branches;
const chanceOfZeros = (steps: readonly Step[]): number =>
  sum(lastBranches(steps).map((branch) => (branch.bits === 0 ? chanceOf(branch) : 0)));

export const circuit = defineLab({
  title: 'A circuit, step by step',
  knobs: { qasm, stop: slider('Stop after operation', 0, 200, 1, 200) },
  compute({ qasm, stop }) {
    const { circuit, width } = readSmallCircuit(qasm);
    const steps = traceCircuit(circuit, basisState(width)).slice(0, stop + 1);
    const likeliest = lastBranches(steps).reduce((best, each) =>
      chanceOf(each) > chanceOf(best) + NO_CHANCE ? each : best,
    );
    return {
      circuit,
      steps,
      state: ketText(likeliest.state),
      bits: bitsText(circuit, likeliest),
      zeros: chanceOfZeros(steps),
    };
  },
  facts: fields('state', 'bits', 'zeros'),
  views: { circuit: ({ circuit }) => drawingOf(circuit), trace: ({ circuit, steps }) => traceView(circuit, steps) },
});

const [H, S, X] = (['h', 's', 'x'] as const).map((name) => gate(name, [0]));

const INPUTS = {
  uneven: [gate('ry', [0], [2 * Math.acos(0.6)])],
  zero: [],
  one: [X],
  plus: [H],
} satisfies Record<string, Gate[]>;

/** The ends of the three axes. A circuit that does a gate on all six does it on every state. */
const AXIS_STATES = [[], [X], [H], [X, H], [H, S], [X, H, S]];

/** Of qubit 0, over all branches, with a pure state of one qubit. */
function fidelityOfData(branches: readonly Branch[], wanted: StateVector): number {
  const overlap = (state: StateVector): number =>
    sum([...'IXYZ'].map((pauli) => expectation(state, pauli) * expectation(wanted, pauli)));
  return sum(branches.map(({ state }) => overlap(state))) / 2;
}

function isClifford(each: Gate): boolean {
  const moved = { ...each, qubits: [0] };
  return (
    each.qubits.length > 1 ||
    [[], [H]].every((before) => isStabilizerState(applyGates(basisState(1), [...before, moved])))
  );
}

/** Gates beyond the Cliffords on qubit 0, or on a qubit that has met it. */
function nonCliffordGatesOnData({ operations }: Circuit): number {
  const reached = new Set([0]);
  return flattenBranches(operations).filter((each) => {
    if (each.kind !== 'gate' || !each.qubits.some((qubit) => reached.has(qubit))) return false;
    for (const qubit of each.qubits) reached.add(qubit);
    return !isClifford(each);
  }).length;
}

export const gadget = defineLab({
  title: 'A gate from a magic state',
  knobs: {
    qasm,
    input: namedChoice('Qubit 0 starts as', { uneven: '0.6|0⟩ + 0.8|1⟩', zero: '|0⟩', one: '|1⟩', plus: '|+⟩' }),
    wanted: namedChoice('Gate wanted', { t: 'T', tdg: 'T†', s: 'S' }),
  },
  compute({ qasm, input, wanted }) {
    const { circuit, width } = readSmallCircuit(qasm);
    const run = (before: readonly Gate[]): { steps: Step[]; fidelity: number } => {
      const steps = traceCircuit(circuit, applyGates(basisState(width), before));
      const ideal = applyGates(basisState(1), [...before, gate(wanted, [0])]);
      return { steps, fidelity: fidelityOfData(lastBranches(steps), ideal) };
    };
    const { steps, fidelity } = run(INPUTS[input]);
    const worst = Math.min(...AXIS_STATES.map((before) => run(before).fidelity));
    return {
      circuit,
      steps,
      fidelity,
      worst,
      zeros: chanceOfZeros(steps),
      non_clifford_gates: nonCliffordGatesOnData(circuit),
    };
  },
  facts: fields('fidelity', 'worst', 'zeros', 'non_clifford_gates'),
  views: {
    numbers: ({ fidelity, worst, non_clifford_gates }) => ({
      kind: 'stats',
      stats: {
        'Fidelity with what is wanted': fidelity,
        'Worst of six inputs': worst,
        'Non-Clifford gates on the data': non_clifford_gates,
      },
    }),
    circuit: ({ circuit }) => drawingOf(circuit),
    trace: ({ circuit, steps }) => traceView(circuit, steps),
  },
});

/** The data qubits' state over the shots in which every measured bit is 0. Entry 0 is the share of those shots. */
function keptState(operations: readonly Operation[]): PauliVector {
  const channels = idealChannels(operations);
  return acceptedState(channels, DATA_QUBITS, measuredBits(channels));
}

const ONE_QUBIT_ERRORS = DATA_QUBITS.flatMap((qubit) => (['x', 'y', 'z'] as const).map((name) => gate(name, [qubit])));

/** How many of the one-qubit errors, put in at the first barrier, are always rejected. With no barrier, none is tried. */
function errorsCaught({ operations }: Circuit): number {
  const place = operations.findIndex(({ kind }) => kind === 'barrier');
  if (place < 0) return 0;
  return ONE_QUBIT_ERRORS.filter((error) => keptState(operations.toSpliced(place, 0, error))[0] < NO_CHANCE).length;
}

export const encoding = defineLab({
  title: 'The four-qubit code, step by step',
  knobs: { qasm },
  compute({ qasm }) {
    const { circuit, width } = readSmallCircuit(qasm);
    if (width < DATA_QUBITS.length)
      throw new InputError('The code needs qubits 0 to 3. Declare "qubit[4] q;" or more.');
    const steps = traceCircuit(circuit, basisState(width));
    const kept = keptState(circuit.operations);
    const acceptance = kept[0] < NO_CHANCE ? 0 : kept[0];
    const [zzzz, xxxx] = ['ZZZZ', 'XXXX'].map((pauli) => acceptance && signedMean(kept, pauli) / acceptance);
    return {
      circuit,
      steps,
      acceptance,
      zzzz,
      xxxx,
      fidelity: acceptance && T_422.state.qualityOf(kept).state_fidelity,
      caught: errorsCaught(circuit),
      two_qubit_gates: circuitCost(circuit.operations).twoQubitGates,
    };
  },
  facts: fields('acceptance', 'zzzz', 'xxxx', 'fidelity', 'caught', 'two_qubit_gates'),
  views: {
    numbers({ circuit: { operations }, acceptance, zzzz, xxxx, fidelity, caught }) {
      const has = (kind: Operation['kind']): boolean => operations.some((each) => each.kind === kind);
      const stats = {
        ...(has('measure') && { 'Shots with all bits 0': formatPercent(acceptance) }),
        ...(acceptance > 0 && { 'Mean of ZZZZ': zzzz, 'Mean of XXXX': xxxx, 'Fidelity with the target': fidelity }),
        ...(has('barrier') && { 'Errors at the barrier that are caught': `${caught} of ${ONE_QUBIT_ERRORS.length}` }),
      };
      return { kind: 'stats', stats };
    },
    circuit: ({ circuit }) => drawingOf(circuit),
    trace: ({ circuit, steps }) => traceView(circuit, steps),
  },
});

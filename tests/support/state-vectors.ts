// Runs a circuit that has no noise on state vectors, which take 2^n entries where a density matrix takes 4^n.
import type { Gate } from '../../src/circuit/circuit.js';
import { type Matrix, gateMatrix } from '../../src/circuit/gates.js';
import {
  type StateVector,
  applyGates,
  applyMatrixInPlace,
  basisState,
  fidelity,
  weightOf,
} from '../../src/circuit/state-vector.js';
import { InputError } from '../../src/common/errors.js';
import { conditionHolds } from '../../src/sim/fast/fused-circuit.js';
import type { Channel } from '../../src/sim/noise.js';
import { planRun } from '../../src/sim/fast/plan.js';
import type { KernelCall } from '../../src/sim/fast/sequence.js';
import { krausOperators } from './kraus.js';

/** A branch less likely than this is rounding error, and is not followed. */
const NEGLIGIBLE = 1e-15;
const MAX_BRANCHES = 1024;

/** One term of the mixed state, not normalised, with the outcomes that led to it at their values' slots. */
interface Branch {
  state: StateVector;
  recorded: number[];
}

type Split = Extract<KernelCall, { kind: 'split' }>;

/** Amplitude i of the result is amplitude `source(i)` of `state`. */
function gathered(state: StateVector, size: number, source: (index: number) => number): StateVector {
  const [re, im] = [new Float64Array(size), new Float64Array(size)];
  for (let index = 0; index < size; index++) {
    const from = source(index);
    re[index] = state.re[from];
    im[index] = state.im[from];
  }
  return { re, im };
}

function withNewQubit({ re, im }: StateVector): StateVector {
  const wider = { re: new Float64Array(2 * re.length), im: new Float64Array(2 * re.length) };
  wider.re.set(re);
  wider.im.set(im);
  return wider;
}

/** What the other qubits hold where the qubit on `axis` is 0, and where it is 1. */
function traceOut(state: StateVector, axis: number): StateVector[] {
  const low = (1 << axis) - 1;
  return [0, 1].map((value) =>
    gathered(state, state.re.length / 2, (index) => ((index & ~low) << 1) | (value << axis) | (index & low)),
  );
}

/** `operators` has the Kraus operators of each of the call's outcomes. */
function splitBranch({ state, recorded }: Branch, { axis, value, drop }: Split, operators: Matrix[][]): Branch[] {
  return operators.flatMap((ofOutcome, outcome) => {
    const after = recorded.slice();
    if (value) after[value.slot] = outcome;
    return ofOutcome
      .flatMap((operator) => {
        const copy = { re: state.re.slice(), im: state.im.slice() };
        applyMatrixInPlace(copy, operator, [axis]);
        return drop ? traceOut(copy, axis) : copy;
      })
      .filter((part) => weightOf(part) > NEGLIGIBLE)
      .map((part) => ({ state: part, recorded: after }));
  });
}

/** Joins the branches that hold the same state and agree on `slots`, so that random outcomes do not pile up. */
function mergeBranches(branches: readonly Branch[], slots: readonly number[]): Branch[] {
  const merged: { branch: Branch; weight: number; total: number }[] = [];
  for (const branch of branches) {
    const weight = weightOf(branch.state);
    const same = merged.find(
      (other) =>
        slots.every((slot) => other.branch.recorded[slot] === branch.recorded[slot]) &&
        fidelity(other.branch.state, branch.state) > (1 - 1e-12) * weight * other.weight,
    );
    if (same) same.total += weight;
    else if (merged.push({ branch, weight, total: weight }) > MAX_BRANCHES) {
      throw new InputError(
        `The circuit's measurements and resets leave over ${MAX_BRANCHES} unlike states, which is the limit. Use fewer.`,
      );
    }
  }
  return merged.map(({ branch: { state, recorded }, weight, total }) => {
    const scale = Math.sqrt(total / weight);
    return { state: { re: state.re.map((part) => scale * part), im: state.im.map((part) => scale * part) }, recorded };
  });
}

/**
 * The kept qubits' state over the shots in which every bit of `postselected` ends as 0, as vectors whose projectors add
 * up to it. There are none if no shot is accepted. Only measurements may be noisy.
 */
export function acceptedVectors(
  channels: readonly Channel[],
  keptQubits: readonly number[],
  postselected: readonly number[],
): StateVector[] {
  const useOf = (bit: number): 'postselected' | 'summed' => (postselected.includes(bit) ? 'postselected' : 'summed');
  const { calls, keptAxes } = planRun(channels, { givenQubits: [], givenBits: [], keptQubits, useOf });
  const lastReads = new Map<number, number>();
  calls.forEach(({ condition }, index) => condition?.values.forEach(({ slot }) => lastReads.set(slot, index)));

  let branches: Branch[] = [{ state: basisState(0), recorded: [] }];
  for (const [index, call] of calls.entries()) {
    const taking = branches.filter(({ recorded }) => !call.condition || conditionHolds(call.condition, recorded));
    if (call.kind === 'add') {
      for (const branch of branches) branch.state = withNewQubit(branch.state);
    } else if (call.kind !== 'pair' && call.kind !== 'split') {
      throw new RangeError('A state vector cannot hold the noise of gates or waits.');
    } else if (call.kind === 'split' && (call.value || call.drop)) {
      const operators = call.transfers.map(krausOperators);
      branches = branches.flatMap((branch) => splitBranch(branch, call, operators));
      const stillRead = [...lastReads].flatMap(([slot, last]) => (last > index ? slot : []));
      if (branches.length > 1) branches = mergeBranches(branches, stillRead);
      if (branches.length === 0) return [];
    } else {
      const [axes, transfers] = call.kind === 'pair' ? [call.axes, call.before] : [[call.axis], call.transfers];
      const turns = transfers.map(krausOperators);
      if (turns.some(({ length }) => length > 1) || (call.kind === 'pair' && (call.depolarizing > 0 || call.factors))) {
        throw new RangeError('A state vector cannot hold the noise of gates or waits.');
      }
      for (const { state } of taking) {
        turns.forEach(([turn], k) => applyMatrixInPlace(state, turn, [axes[k]]));
        if (call.kind === 'pair') applyMatrixInPlace(state, gateMatrix(call.gate), axes);
      }
    }
  }
  const source = (index: number): number => keptAxes.reduce((from, axis, k) => from | (((index >> k) & 1) << axis), 0);
  return mergeBranches(branches, []).map(({ state }) => gathered(state, state.re.length, source));
}

/** Whether two lists of gates on qubits 0 to `qubitCount` - 1 are one unitary, up to a global phase. */
export function sameUnitary(a: readonly Gate[], b: readonly Gate[], qubitCount: number): boolean {
  // Each acts on half of a maximally entangled state, which then holds its whole matrix.
  const dimension = 2 ** qubitCount;
  const pairs = basisState(2 * qubitCount);
  for (let i = 0; i < dimension; i++) pairs.re[i * dimension + i] = dimension ** -0.5;
  return fidelity(applyGates(pairs, a), applyGates(pairs, b)) > 1 - 1e-10;
}

// The protocol that a Stim file's own final check stands for: its detectors are the code, and its observables the state.
import { type Matrix, gateMatrix } from '../../circuit/gates.js';
import { BASES, type SignedPauli, commutes } from '../../circuit/pauli.js';
import { type StateVector, applyMatrix, innerProduct, weightOf } from '../../circuit/state-vector.js';
import type { StimStep } from '../../circuit/stim/circuit.js';
import { readStim } from '../../circuit/stim/read.js';
import { adjoint, identity, product } from '../../circuit/unitary.js';
import { InputError } from '../../common/errors.js';
import { counted } from '../../common/format.js';
import { commutingWith, independentPaulis } from '../code/binary.js';
import type { LogicalState } from '../code/encoded-state.js';
import { StabilizerCode, codeWith } from '../code/stabilizer-code.js';
import type { ProtocolDefinition } from '../frozen-files.js';
import { draftOfStim, startOfTail } from './from-stim.js';
import { findFixedParities, withNoiselessSigns } from './noiseless-results.js';
import { bitsMeasuredIn } from './tracking.js';

/** A state with magic is read from vectors of the data qubits. */
const MOST_QUBITS_WITH_MAGIC = 20;
const ROUNDING = 1e-6;

const PAULIS = { X: gateMatrix('x'), Y: gateMatrix('y'), Z: gateMatrix('z') };

/** A product that the final check measures, as it acts before that check's gates. With its sign, it reads +1. */
interface Measured {
  sign: number;
  /** By data qubit; absent where it does not act. */
  factors: Map<number, Matrix>;
  isObservable: boolean;
}

type Refuse = (problem: string) => never;

function readFinalCheck(text: string, source: string, refuse: Refuse): { measured: Measured[]; width: number } {
  const stim = readStim(text, source);
  const { written, tail } = draftOfStim(text, source, null);
  if (!tail) refuse('it does not end in a final check, which is a noiseless MPP after its last TICK');
  const steps = stim.steps.slice(startOfTail(stim));
  const body = [...written.body, ...tail.operations];
  const bits = bitsMeasuredIn(body);
  const fixed = findFixedParities({ ...written, body });
  const inTail = new Set(steps.flatMap(({ record }) => record?.bit ?? []));
  const gates = new Map<number, Matrix>();
  const gatesOn = (qubit: number): Matrix => gates.get(qubit) ?? identity(2);
  const measuredBy = ({ factors = [], record, line }: StimStep): Measured[] =>
    [...stim.detectors, ...stim.observables].flatMap((parity, place) => {
      if (!parity.bits.includes(record!.bit)) return [];
      if (parity.bits.filter((bit) => inTail.has(bit)).length > 1)
        refuse(`line ${parity.line} joins several results of its final check, such as that of line ${line}`);
      const [{ isInverted = false }] = withNoiselessSigns(
        [{ bits: parity.bits.filter((bit) => bits.includes(bit)) }],
        fixed,
        bits,
      );
      const turned = factors.map(({ basis, qubit }): [number, Matrix] => [
        written.dataQubits.indexOf(qubit),
        product(adjoint(gatesOn(qubit)), product(PAULIS[basis], gatesOn(qubit))),
      ]);
      const sign = isInverted === record!.isInverted ? 1 : -1;
      return { sign, factors: new Map(turned), isObservable: place >= stim.detectors.length };
    });
  const measured = steps.flatMap((step) => {
    if (step.kind === 'product') return measuredBy(step);
    for (const operation of step.operations) {
      if (operation.kind !== 'gate' || operation.qubits.length > 1)
        refuse(`line ${step.line} of its final check is neither an MPP nor a one-qubit gate`);
      const [qubit] = operation.qubits;
      gates.set(qubit, product(gateMatrix(operation.name, operation.params), gatesOn(qubit)));
    }
    return [];
  });
  return { measured, width: written.dataQubits.length };
}

/** Null if a rotation has turned a factor off its axis. */
function asPauli({ sign, factors }: Measured, width: number): SignedPauli | null {
  const letters = new Array<string>(width).fill('I');
  for (const [qubit, factor] of factors) {
    const components = BASES.map((basis) => product(PAULIS[basis], factor)).map(({ re }) => (re[0] + re[3]) / 2);
    const axis = components.findIndex((component) => Math.abs(component) > 1 - ROUNDING);
    if (axis < 0) return null;
    letters[width - 1 - qubit] = BASES[axis];
    sign *= Math.sign(components[axis]);
  }
  return (sign < 0 ? '-' : '') + letters.join('');
}

/** The state of one logical qubit in which the observable reads +1; null if there is none. */
function stateFixedBy(code: StabilizerCode, { sign, factors }: Measured): LogicalState | null {
  const meanIn = (re: number[], im: number[]): number => {
    const state = code.encode({ re: Float64Array.from(re), im: Float64Array.from(im) });
    const turned = [...factors].reduce(
      (vector: StateVector, [qubit, factor]) => applyMatrix(vector, factor, [qubit]),
      state,
    );
    return (sign * innerProduct(state, turned).re) / weightOf(state);
  };
  const x = meanIn([1, 1], [0, 0]);
  const y = meanIn([1, 0], [0, 1]);
  const z = meanIn([1, 0], [0, 0]);
  if (Math.abs(Math.hypot(x, y, z) - 1) > ROUNDING) return null;
  const tidy = (value: number): number => Math.round(value * 1e14) / 1e14 + 0;
  return z < ROUNDING - 1 ? [0, 1] : [1, [tidy(x / (1 + z)), tidy(y / (1 + z))]];
}

/** Throws InputError, which says what to give instead, where the final check is not simple. */
export function protocolOfStim(text: string, source: string, name: string): ProtocolDefinition {
  const refuse: Refuse = (problem) => {
    throw new InputError(
      `${source} does not say what it prepares: ${problem}. Give a protocol with it: a YAML file with stabilizers, logical_x, logical_z and state, as docs/protocols.md shows. For logical zero in a CSS code, the stabilizers and "state: zero" are enough.`,
    );
  };
  const { measured, width } = readFinalCheck(text, source, refuse);
  const observables = measured.filter(({ isObservable }) => isObservable);
  if (observables.length === 0)
    refuse(
      "its final check has no OBSERVABLE_INCLUDE, which would tell the logical operators from the code's stabilizers",
    );
  const checks = measured.filter(({ isObservable }) => !isObservable).map((each) => asPauli(each, width));
  const stabilizers = independentPaulis(
    checks.map((each) => each ?? refuse('a detector of its final check is no Pauli')),
  );
  const logicalCount = width - stabilizers.length;
  if (observables.length !== logicalCount)
    refuse(
      `its final check leaves ${counted(logicalCount, 'logical qubit')}, and has ${counted(observables.length, 'observable')}`,
    );
  const paulis = observables.flatMap((each) => asPauli(each, width) ?? []);
  const isStabilizerState = paulis.length === logicalCount;
  if (!isStabilizerState && (logicalCount > 1 || width > MOST_QUBITS_WITH_MAGIC))
    refuse(`a magic state is read from it only for one logical qubit, in up to ${MOST_QUBITS_WITH_MAGIC} data qubits`);
  const fixing = independentPaulis([
    ...stabilizers,
    ...(isStabilizerState ? paulis : commutingWith(stabilizers, width)),
  ]);
  if (fixing.length < width) refuse('its observables are not independent of its detectors');
  if (fixing.slice(0, width).some((a, _, all) => all.some((b) => !commutes(a, b))))
    refuse('the products that its final check measures do not commute');
  const code = codeWith(stabilizers, fixing.slice(stabilizers.length, width));
  const state = isStabilizerState
    ? paulis.map(() => 'zero' as const)
    : (stateFixedBy(code, observables[0]) ?? refuse('its observable fixes no state of the code'));
  return { name, ...code.operators, state, circuits: [] };
}

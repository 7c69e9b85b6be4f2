// An encoder for any state of a code: its magic is made on bare qubits, and a Clifford circuit spreads it.
import { type Gate, gate } from '../../circuit/circuit.js';
import { AXIS, PAULI_GATES } from '../../circuit/pauli-gates.js';
import { pauliOf } from '../../circuit/pauli.js';
import { memoised } from '../../common/collections.js';
import type { Random } from '../../common/random.js';
import { reducedBy, solve, vectorOfBits, vectorOfPauli } from '../../experiment/code/binary.js';
import type { EncodedState } from '../../experiment/code/encoded-state.js';
import { SignedPropagator } from '../../sim/faults/propagator.js';
import { gatesForState } from './amplitudes.js';
import { Elimination } from './elimination.js';
import { type Letters, lettersOf, productOf } from './letters.js';
import { generatorsOf, lightStabilizersOf } from './operators.js';

const vectorOf = (letters: Letters): bigint => vectorOfPauli(pauliOf(letters));

/** The state's stabilizers, and then X and Z of each logical qubit with magic. */
const operatorsOf = memoised((state: EncodedState) => {
  const { operators, letters } = generatorsOf(state);
  const { logical_x, logical_z } = state.code.operators;
  const pairs = state.magicFactors.flatMap(({ qubits }) =>
    qubits.flatMap((each) => [logical_x[each], logical_z[each]]),
  );
  // A logical operator may be given times a stabilizer of the other kind, which would hide that it is CSS.
  const withoutStabilizerPart = (whole: Letters, axis: number): Letters => {
    const part = whole.map((letter) => (letter === axis || letter === AXIS.Y ? axis : 0));
    return solve(letters.map(vectorOf), vectorOf(part)) ? productOf(whole, part) : whole;
  };
  const logicals = pairs.map((each) => [AXIS.X, AXIS.Z].reduce(withoutStabilizerPart, lettersOf(each)));
  return { signed: [...operators, ...pairs], logicals };
});

const lightVectorsOf = memoised((state: EncodedState) =>
  lightStabilizersOf(state).map((each) => ({ ...each, vector: vectorOf(each.letters) })),
);

/** Light generators of the state's stabilizers, drawn among those of equal weight. */
export function drawGenerators(state: EncodedState, random: Random): ReturnType<typeof lightVectorsOf> {
  const count = generatorsOf(state).operators.length;
  const basis: bigint[] = [];
  return random
    .shuffled(lightVectorsOf(state))
    .sort((a, b) => a.weight - b.weight)
    .filter(({ vector }) => {
      if (basis.length === count) return false;
      const rest = reducedBy(basis, vector);
      return rest !== 0n && basis.push(rest) > 0;
    });
}

/** The Paulis to apply before `clifford`, so that each operator has its sign. */
function signGates(state: EncodedState, clifford: readonly Gate[]): Gate[] {
  const { signed } = operatorsOf(state);
  const { dataQubits } = state.code;
  const start = SignedPropagator.of(signed, dataQubits.length).stepBack(clifford);
  const wrong = vectorOfBits(signed.map((_, column) => start.isNegative(column)));
  const paulis = dataQubits.flatMap((qubit) => [AXIS.X, AXIS.Z].map((axis) => ({ qubit, axis })));
  const needed = solve(
    paulis.map(({ qubit, axis }) => start.flippedBy(qubit, axis)),
    wrong,
  )!;
  return needed.map((place) => gate(PAULI_GATES[paulis[place].axis], [paulis[place].qubit]));
}

/** Gates that take the data qubits from |0...0> to the state. Each draw gives other ones. */
export function drawEncoder(state: EncodedState, random: Random): Gate[] {
  const fixed = drawGenerators(state, random).map(({ letters }) => letters);
  const operators = [...fixed, ...operatorsOf(state).logicals];
  const elimination = new Elimination(operators, fixed.length, generatorsOf(state).isCss, random);
  const inputs = elimination.run();
  // Up to a Pauli, each of these gates is its own inverse.
  const clifford = elimination.gates.toReversed();
  const magic = state.magicFactors.flatMap((factor) =>
    gatesForState(factor.state, inputs.splice(0, factor.qubits.length)),
  );
  return [...magic, ...signGates(state, clifford), ...clifford];
}

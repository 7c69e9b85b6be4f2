// Labs that put errors in by hand, and run perfect checks on the result.
import { type Circuit, type Gate, barrier, gate } from '../../../src/circuit/circuit.js';
import { pauliAt } from '../../../src/circuit/pauli.js';
import { fidelity } from '../../../src/circuit/state-vector.js';
import { sum } from '../../../src/common/statistics.js';
import { DATA_QUBITS } from '../../../src/protocols/t-422/code.js';
import { T_422 } from '../../../src/protocols/t-422/index.js';
import { simulateIdeal } from '../../../src/sim/simulate.js';
import { TARGET, encoderOf, readingsOf, stateAfter } from './ideal.js';
import { RECIPE_KNOBS, recipeOf } from './knobs.js';
import { choice, defineLab, fields } from './lab.js';

const { verification, encoder_style } = RECIPE_KNOBS;
type Verification = typeof verification.initial;

const OUTCOMES = ['caught', 'harmless', 'harmful'] as const;
type FaultOutcome = (typeof OUTCOMES)[number];
const OUTCOME_NAMES = { caught: 'Caught', harmless: 'Passes, harmless', harmful: 'Passes, harmful' };

const PAULI_GATES = { X: 'x', Y: 'y', Z: 'z' } as const;

/** Letter i of `letters` acts on `qubits[i]`. */
function errorOn(qubits: readonly number[], letters: string): Gate[] {
  return qubits.flatMap((qubit, index) => {
    const name = PAULI_GATES[letters[index] as keyof typeof PAULI_GATES];
    return name ? [gate(name, [qubit])] : [];
  });
}

function everyErrorOn(qubits: readonly number[]): Gate[][] {
  return Array.from({ length: 4 ** qubits.length - 1 }, (_, i) => errorOn(qubits, pauliAt(i + 1, qubits.length)));
}

function withChecks(operations: Circuit['operations'], verification: Verification): Circuit {
  const { checks } = T_422.prepare(recipeOf({ verification }));
  const size = checks.filter(({ kind }) => kind === 'measure').length;
  return { registers: size > 0 ? [{ name: 'syndrome', size }] : [], operations: [...operations, ...checks] };
}

/** A Pauli error decides every check, so a shot either always passes or never does. */
function classifyFault(gates: readonly Gate[], verification: Verification): FaultOutcome {
  const syndromes = Object.entries(simulateIdeal(withChecks(gates, verification)));
  if (syndromes.some(([syndrome, share]) => syndrome.includes('1') && share > 0.5)) return 'caught';
  return fidelity(stateAfter(gates), TARGET) > 1 - 1e-9 ? 'harmless' : 'harmful';
}

function tally(outcomes: readonly FaultOutcome[]): Record<FaultOutcome | 'total', number> {
  const [caught, harmless, harmful] = OUTCOMES.map((outcome) => outcomes.filter((each) => each === outcome).length);
  return { caught, harmless, harmful, total: outcomes.length };
}

const errorKnob = (qubit: number): ReturnType<typeof choice<string>> => choice(`Qubit ${qubit}`, [...'IXYZ']);

export const error = defineLab({
  title: 'Put in an error',
  knobs: { q0: errorKnob(0), q1: errorKnob(1), q2: errorKnob(2), q3: errorKnob(3), verification },
  compute({ q0, q1, q2, q3, verification }) {
    const errors = errorOn(DATA_QUBITS, q0 + q1 + q2 + q3);
    const gates = [...encoderOf({}), ...errors];
    const state = stateAfter(gates);
    const circuit = withChecks([...errors, barrier(DATA_QUBITS)], verification);
    return {
      ...readingsOf(state),
      circuit,
      outcome: classifyFault(gates, verification),
      fidelity: fidelity(state, TARGET),
    };
  },
  facts: fields('zzzz', 'xxxx', 'witness', 'fidelity', 'outcome'),
  views: {
    numbers: ({ zzzz, xxxx, fidelity, witness, outcome }) => ({
      kind: 'stats',
      stats: { ZZZZ: zzzz, XXXX: xxxx, Fidelity: fidelity, Witness: witness, 'The shot': OUTCOME_NAMES[outcome] },
    }),
    circuit: ({ circuit }) => ({
      kind: 'circuit',
      title: 'The error, then the checks',
      circuit,
      order: [...DATA_QUBITS],
    }),
  },
});

export const census = defineLab({
  title: 'Every error on the finished state',
  knobs: { weight: choice('Qubits hit', [1, 2, 3, 4]), verification },
  compute({ weight, verification }) {
    const errors = everyErrorOn(DATA_QUBITS).filter((each) => each.length === weight);
    return tally(errors.map((each) => classifyFault([...encoderOf({}), ...each], verification)));
  },
  facts: fields('total', ...OUTCOMES),
  views: {
    bars: (counts) => ({
      kind: 'bars',
      title: `What becomes of the ${counts.total} errors`,
      axis: 'Errors',
      bars: OUTCOMES.map((outcome) => ({ label: OUTCOME_NAMES[outcome], value: counts[outcome] })),
    }),
  },
});

export const faults = defineLab({
  title: 'Every single fault inside the encoder',
  knobs: { encoder_style, verification },
  compute({ encoder_style, verification }) {
    const gates = encoderOf({ encoder_style });
    const places = gates.map(({ name, qubits }, index) => ({
      name: `${name.toUpperCase()} on ${qubits.join(', ')}`,
      ...tally(
        everyErrorOn(qubits).map((fault) => classifyFault(gates.toSpliced(index + 1, 0, ...fault), verification)),
      ),
    }));
    const [caught, harmless, harmful] = OUTCOMES.map((outcome) => sum(places.map((place) => place[outcome])));
    return { places, caught, harmless, harmful, total: caught + harmless + harmful };
  },
  facts: fields('total', ...OUTCOMES),
  views: {
    table: ({ places }) => ({
      kind: 'table',
      title: 'Pauli faults just after each gate',
      head: ['Gate', ...Object.values(OUTCOME_NAMES)],
      rows: places.map((place) => [place.name, ...OUTCOMES.map((outcome) => place[outcome])]),
    }),
  },
});

import { type Gate, gate, measure, reset } from '../../circuit/circuit.js';
import type { Preparation } from '../../experiment/protocol.js';
import type { ProtocolField } from '../../experiment/recipe.js';
import { type CheckCircuit, WALK_STYLES, foldedGates, walkedChecks } from './checks.js';
import { type Check, DATA_QUBITS, T_ANGLE } from './code.js';
import { GENERATED_ENCODERS, GENERATED_ENCODER_NAMES } from './encoders.js';

const CHECK_CHOICES = ['z_only', 'x_only', 'none'] as const;

const CHECK_WORDS: Record<string, string> = {
  both: 'both checks',
  z_only: 'the ZZZZ check alone',
  x_only: 'the XXXX check alone',
  none: 'no check',
};

/** docs/rung-files.md defines each. */
export const T_FIELDS = {
  seed_style: {
    label: 'Making |T⟩',
    help: 'Three sets of gates that make the same magic state on one qubit.',
    values: ['h_p', 'ry_rz', 'u_magic'],
    default: 'h_p',
    inWords: (name) => `the ${name} seed`,
  },
  encoder_style: {
    label: 'Encoder',
    help: 'The gates that spread the state over the four data qubits.',
    values: ['cx_chain', 'cz_compiled', 'line', ...GENERATED_ENCODER_NAMES],
    default: 'cx_chain',
    inWords: (name) => `the ${name} encoder`,
  },
  verification: {
    label: 'Checks measured',
    help: 'Which of the stabilizers XXXX and ZZZZ are read.',
    values: ['both', ...CHECK_CHOICES],
    default: 'both',
    inWords: (name) => CHECK_WORDS[name],
  },
  postselection: {
    label: 'Checks that must pass',
    help: 'A shot that fails one of these is discarded.',
    values: ['all_measured', ...CHECK_CHOICES],
    default: 'all_measured',
    inWords: (name) => `postselection on ${CHECK_WORDS[name] ?? 'every check'}`,
  },
  ancilla_strategy: {
    label: 'Ancillas',
    help: 'One for each check, or one that is reset in between.',
    values: ['dedicated_pair', 'reused_single'],
    default: 'dedicated_pair',
    inWords: (name) => (name === 'reused_single' ? 'one reused ancilla' : 'an ancilla for each check'),
  },
  check_style: {
    label: 'Wiring of the checks',
    help: 'How an ancilla gathers the parity of the data.',
    values: ['direct', 'folded', ...WALK_STYLES],
    default: 'direct',
    isAddedLater: true,
    inWords: (name) => `${name} checks`,
  },
} as const satisfies Record<string, ProtocolField>;

export type TStateFields = { -readonly [Field in keyof typeof T_FIELDS]: (typeof T_FIELDS)[Field]['values'][number] };

const h = (qubit: number): Gate => gate('h', [qubit]);
const cx = (control: number, target: number): Gate => gate('cx', [control, target]);

const T_STATE_GATES: Record<TStateFields['seed_style'], Gate[]> = {
  h_p: [h(0), gate('p', [0], [T_ANGLE])],
  ry_rz: [gate('ry', [0], [Math.PI / 2]), gate('rz', [0], [T_ANGLE])],
  u_magic: [gate('u', [0], [Math.PI / 2, T_ANGLE, 0])],
};

const CX_CHAIN = [cx(0, 2), cx(1, 0), h(3), cx(3, 0), cx(3, 1), cx(3, 2)];

/** Those that follow a seed on qubit 0. */
const ENCODERS: Record<string, Gate[]> = {
  cx_chain: CX_CHAIN,
  cz_compiled: CX_CHAIN.flatMap((each) =>
    each.name === 'cx' ? [h(each.qubits[1]), gate('cz', each.qubits), h(each.qubits[1])] : [each],
  ),
  line: [h(1), cx(1, 0), cx(0, 2), cx(1, 3)],
};

const CHECKS: Record<TStateFields['verification'], readonly Check[]> = {
  both: ['Z', 'X'],
  z_only: ['Z'],
  x_only: ['X'],
  none: [],
};

/** The stabilizers that a recipe measures, in the order of their syndrome bits. */
export function checksOf(recipe: Pick<TStateFields, 'verification'>): readonly Check[] {
  return CHECKS[recipe.verification];
}

function directGates(check: Check, ancilla: number): Gate[] {
  if (check === 'Z') return DATA_QUBITS.map((qubit) => cx(qubit, ancilla));
  return [h(ancilla), ...DATA_QUBITS.map((qubit) => cx(ancilla, qubit)), h(ancilla)];
}

function checkCircuitOf(recipe: TStateFields): CheckCircuit {
  const { check_style: style = 'direct' } = recipe;
  const reused = recipe.ancilla_strategy === 'reused_single';
  if (recipe.verification === 'none') return { checks: [], outputQubits: DATA_QUBITS };
  if (style !== 'direct' && style !== 'folded') return walkedChecks(style, checksOf(recipe), reused);
  const gatesOf = style === 'direct' ? directGates : foldedGates;
  const checks = checksOf(recipe).flatMap((check, bit) => {
    const ancilla = DATA_QUBITS.length + (reused ? 0 : bit);
    return [...(reused && bit > 0 ? [reset(ancilla)] : []), ...gatesOf(check, ancilla), measure(ancilla, bit)];
  });
  return { checks, outputQubits: DATA_QUBITS };
}

export function prepareTState(recipe: TStateFields): Preparation {
  const style = recipe.encoder_style;
  const encoder = GENERATED_ENCODERS[style] ?? [...T_STATE_GATES[recipe.seed_style], ...ENCODERS[style]];
  const required = CHECKS[recipe.postselection === 'all_measured' ? 'both' : recipe.postselection];
  return {
    encoder,
    ...checkCircuitOf(recipe),
    postselected: checksOf(recipe).reduce((mask, check, bit) => mask | (Number(required.includes(check)) << bit), 0),
    resetReason: 'ancilla_strategy reused_single needs between its two checks',
  };
}

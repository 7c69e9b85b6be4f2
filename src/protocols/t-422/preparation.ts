import { type Gate, type Operation, gate, measure, reset } from '../../circuit/circuit.js';
import type { Recipe } from '../../experiment/recipe.js';
import { type CheckCircuit, foldedGates, walkedChecks } from './checks.js';
import { type Check, DATA_QUBITS } from './code.js';
import { GENERATED_ENCODERS } from './encoders.js';

/** A recipe before compiling, on the data qubits and then the ancillas. */
export interface Preparation extends CheckCircuit {
  /** Takes the data from |0000> to the encoded magic state. */
  encoder: readonly Operation[];
}

const h = (qubit: number): Gate => gate('h', [qubit]);
const cx = (control: number, target: number): Gate => gate('cx', [control, target]);

const SEEDS: Record<Recipe['seed_style'], Gate[]> = {
  h_p: [h(0), gate('p', [0], [Math.PI / 4])],
  ry_rz: [gate('ry', [0], [Math.PI / 2]), gate('rz', [0], [Math.PI / 4])],
  u_magic: [gate('u', [0], [Math.PI / 2, Math.PI / 4, 0])],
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

const CHECKS: Record<Recipe['verification'], readonly Check[]> = {
  both: ['Z', 'X'],
  z_only: ['Z'],
  x_only: ['X'],
  none: [],
};

/** The stabilizers that a recipe measures, in the order of their syndrome bits. */
export function checksOf(recipe: Pick<Recipe, 'verification'>): readonly Check[] {
  return CHECKS[recipe.verification];
}

function directGates(check: Check, ancilla: number): Gate[] {
  if (check === 'Z') return DATA_QUBITS.map((qubit) => cx(qubit, ancilla));
  return [h(ancilla), ...DATA_QUBITS.map((qubit) => cx(ancilla, qubit)), h(ancilla)];
}

function checkCircuitOf(recipe: Recipe): CheckCircuit {
  const { check_style: style = 'direct' } = recipe;
  const reused = recipe.ancilla_strategy === 'reused_single';
  if (recipe.verification === 'none') return { checks: [], delivered: DATA_QUBITS };
  if (style !== 'direct' && style !== 'folded') return walkedChecks(style, checksOf(recipe), reused);
  const gatesOf = style === 'direct' ? directGates : foldedGates;
  const checks = checksOf(recipe).flatMap((check, bit) => {
    const ancilla = DATA_QUBITS.length + (reused ? 0 : bit);
    return [...(reused && bit > 0 ? [reset(ancilla)] : []), ...gatesOf(check, ancilla), measure(ancilla, bit)];
  });
  return { checks, delivered: DATA_QUBITS };
}

export function logicalCircuitOf(recipe: Recipe): Preparation {
  const style = recipe.encoder_style;
  const encoder = GENERATED_ENCODERS[style] ?? [...SEEDS[recipe.seed_style], ...ENCODERS[style]];
  return { encoder, ...checkCircuitOf(recipe) };
}

/** How many qubits it needs: data and ancillas. */
export function qubitCountOf({ checks }: Preparation): number {
  return Math.max(...DATA_QUBITS, ...checks.flatMap((operation) => operation.qubits)) + 1;
}

// All that the search derives from the circuit that it starts with.
import { EncodedState } from '../experiment/code/encoded-state.js';
import type { CliffordRzCircuit } from './clifford-rz.js';
import { toPauliCircuit } from './conversion.js';
import { HarmTable } from './harm.js';
import { type ValidCircuit, validated } from './signatures.js';
import { inputFlips, traceToInput } from './signs.js';
import { MAX_WIRES_AND_ROTATIONS, type Specification, specify } from './specification.js';

/** The table of harms has an entry for each signature of this many bits. */
export const MAX_TABLE_BITS = 22;

export interface Problem {
  specification: Specification;
  /** The sign that each generator must have. */
  isNegative: boolean[];
  harms: HarmTable;
  /** How many readings of the first circuit are random. Each further one halves the acceptance. */
  randomCheckCount: number;
  start: ValidCircuit;
}

/** Null for a circuit with too many rotations to rewrite. Its data must be its first wires. */
export function poseProblem(circuit: CliffordRzCircuit, state: EncodedState): Problem | null {
  if (circuit.wires.length + circuit.angles.length > MAX_WIRES_AND_ROTATIONS) return null;
  const specification = specify(circuit, state.code);
  if (specification.codeFrom > MAX_TABLE_BITS) return null;
  const start = validated(toPauliCircuit(circuit), specification)!;
  const traced = traceToInput(circuit, specification, start.signatures.randomChecks);
  return {
    specification,
    isNegative: traced.slice(0, specification.stabilizers.length).map((each) => each.isNegative),
    harms: new HarmTable(circuit, state, inputFlips(traced).slice(0, specification.codeFrom)),
    randomCheckCount: start.signatures.randomChecks.length,
    start,
  };
}

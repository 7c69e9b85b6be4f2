// All that the search derives from the circuit that it starts with.
import type { EncodedState } from '../experiment/code/encoded-state.js';
import type { FinalCheck } from '../experiment/recipe.js';
import { FaultOutcomes } from './estimate/outcomes.js';
import { type ValidCircuit, trackedResults } from './flips.js';
import { withSigns } from './signs.js';
import type { Specification } from './specification.js';

export interface Start {
  specification: Specification;
  circuit: ValidCircuit;
}

/** What a found circuit must keep to. Found circuits store it, so its keys are a stored format. */
export interface Limits {
  leastDistance: Record<FinalCheck, number>;
  maxQubits: number;
}

export interface Problem extends Limits {
  specification: Specification;
  start: ValidCircuit;
  /** The final check after which the error counts. */
  check: FinalCheck;
  /** Whether a check may be a parity of results, and a random result may leave a Pauli frame. */
  tracksResults: boolean;
  /** With no fault, times 2 for each random result that is postselected. */
  acceptance: number;
  outcomesUnder(check: FinalCheck): FaultOutcomes;
}

/** A circuit gets parities and frames only if its start has them, since they make it far harder for others to check. */
export function poseProblem(
  { specification, circuit }: Start,
  state: EncodedState,
  settings: Limits & { check: FinalCheck },
): Problem {
  const { leastDistance, maxQubits, check } = settings;
  const { steps } = withSigns(circuit, specification, false);
  const known: Partial<Record<FinalCheck, FaultOutcomes>> = {};
  const outcomesUnder = (each: FinalCheck): FaultOutcomes =>
    (known[each] ??= new FaultOutcomes(steps, specification, state, each));
  return {
    leastDistance,
    maxQubits,
    specification,
    start: circuit,
    check,
    tracksResults: trackedResults(circuit, specification).length > 0,
    acceptance: outcomesUnder(check).acceptance * 2 ** circuit.randomResults.length,
    outcomesUnder,
  };
}

// A stabilizer state: an encoder, and then the checks that catch its harmful faults.
import type { Random } from '../../common/random.js';
import type { EncodedState } from '../../experiment/code/encoded-state.js';
import { drawCover } from './cover.js';
import { type Check, type Design, operationsOf, pauliCheck } from './design.js';
import { drawEncoder } from './encoder.js';
import type { HarmfulErrors } from './harmful-errors.js';
import { supportOf } from './letters.js';
import { lightStabilizersOf, withSign } from './operators.js';

/** Rounds of checks, each of which catches what is left by the encoder and the rounds before it. */
const MAX_ROUNDS = 8;

/** Orders of a check's gates that are tried, for one that needs no flag. */
const ORDERS = 8;

/** By qubit: the layers of two-qubit gates until its last. */
export function depthsOf(design: Design, width: number): number[] {
  const depths = new Array<number>(width).fill(0);
  for (const { qubits } of operationsOf(design, width)) {
    if (qubits.length === 2)
      depths[qubits[0]] = depths[qubits[1]] = 1 + Math.max(depths[qubits[0]] ?? 0, depths[qubits[1]] ?? 0);
  }
  return depths;
}

/** The size of a cat state with which two faults leave no more than `corrected` errors. Two serve for one fault. */
function ancillaCountFor(weight: number, corrected: number): number {
  return corrected < 2 || weight <= 2 * corrected + 1 ? 2 : Math.max(3, Math.ceil(weight / corrected));
}

/** One draw of an encoder and its checks. It tolerates one fault, and two if the code corrects two errors. */
export function drawVerified(state: EncodedState, harmful: HarmfulErrors, random: Random): Design {
  const width = state.code.dataQubits.length;
  const checks: Check[] = [];
  const design = { encoder: drawEncoder(state, random), checks };
  for (let round = 0; round < MAX_ROUNDS; round++) {
    let errors = harmful.leftBy(design, 1);
    if (errors.length === 0 && harmful.corrected > 1) errors = harmful.leftBy(design, 2);
    if (errors.length === 0) break;
    // A later round may catch the hooks of the first more cheaply than flags would.
    const leavesHooks = round === 0 && random.below(3) === 0;
    for (const stabilizer of random.shuffled(drawCover(errors, lightStabilizersOf(state), random))) {
      const { letters, weight } = stabilizer;
      const depths = depthsOf(design, width);
      // Qubits that are free first come first, and less strictly in each further order.
      const orders = Array.from({ length: ORDERS }, (_, disorder) => {
        const times = depths.map((depth) => depth + (0.5 + disorder) * random.uniform());
        return supportOf(letters).sort((a, b) => times[a] - times[b]);
      });
      const safe = orders.find((order) => !harmful.hasHook(letters, order));
      const ancillas = safe || leavesHooks ? 1 : ancillaCountFor(weight, harmful.corrected);
      checks.push(pauliCheck(withSign(state, stabilizer), ancillas, safe ?? orders[0]));
    }
  }
  return design;
}

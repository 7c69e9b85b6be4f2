// The hardware tier's long computations. On the main thread they would hold back heartbeats and the database's answers.
import { LRUCache } from 'lru-cache';
import { planConfirmation } from '../../campaign/confirmation/plan.js';
import { judgeFinalist } from '../../campaign/hardware/finalist-mirrors.js';
import type { Pub } from '../../campaign/hardware/packing.js';
import { type Outcomes, bitCountOf } from '../../circuit/circuit.js';
import { parseQasm } from '../../circuit/qasm/parse.js';
import { hashOf } from '../../common/hash.js';
import { Random } from '../../common/random.js';
import type { Device } from '../../devices/device.js';
import { compareCircuits } from '../../experiment/measurement/model-comparison.js';
import type { EvaluationDetails } from '../../experiment/metrics.js';
import type { CompiledPreparation } from '../../experiment/preparation/compiled.js';
import type { Recipe } from '../../experiment/recipe.js';
import { decodeResults } from '../../ibm/results.js';
import { protocolOf } from '../../protocols/index.js';
import type { NoiseModel } from '../../sim/noise.js';
import { sampleCounts } from '../../sim/sample.js';
import { simulate } from '../../sim/simulate.js';

/** Repeats, and the batches of one campaign, send the same circuits again. */
const simulated = new LRUCache<string, Outcomes>({
  max: 256,
  maxSize: 2 ** 20,
  sizeCalculation: (outcomes) => 1 + Object.keys(outcomes).length,
});

/** The counts of each circuit. `key` seeds the draws. */
function rehearse(pubs: Pub[], device: Device, model: NoiseModel, key: (string | number)[]): Outcomes[] {
  const random = new Random(...key);
  const noise = hashOf([device, model]);
  return pubs.map(({ name, qasm, shots, registers, rehearsal }) => {
    if (typeof rehearsal === 'object') {
      const all = (bit: string): string => bit.repeat(bitCountOf({ registers }));
      return sampleCounts({ [all('0')]: rehearsal.all_zeros, [all('1')]: 1 - rehearsal.all_zeros }, shots, random);
    }
    const probabilities = simulated.get(noise + qasm) ?? simulate(parseQasm(qasm, name), device, model, rehearsal);
    simulated.set(noise + qasm, probabilities);
    return sampleCounts(probabilities, shots, random);
  });
}

function compareWithModels(
  compiled: CompiledPreparation,
  recipe: Recipe,
  circuits: EvaluationDetails['circuits'],
  device: Device,
): ReturnType<typeof compareCircuits> {
  return compareCircuits(protocolOf(recipe), compiled, recipe, circuits, device);
}

/** Each takes and gives plain data. An error that one throws keeps its message, but not its class. */
export const THREAD_WORK = { rehearse, compareWithModels, decodeResults, planConfirmation, judgeFinalist };

// What a search starts from, and the limits that it keeps to. All of it follows from the search's key.
import { Random } from '../common/random.js';
import type { Device } from '../devices/device.js';
import { finalChecksFor, sourceDistance } from '../experiment/preparation/keep-distance.js';
import { preparationOf } from '../experiment/preparation/preparation-of.js';
import { type Protocol, qubitCountOf } from '../experiment/protocol.js';
import { type Recipe, finalCheckOf } from '../experiment/recipe.js';
import type { Limits, Start } from './problem.js';
import { couplingsOf } from './setting.js';
import { type Variant, compiledStart, resumedStart, searchedOf, variantStart } from './starts.js';

export interface CircuitSearch extends Partial<Limits> {
  /** The recipe whose circuit it starts from. */
  recipe: Recipe;
  /** Moves to try. By default it tries as many as take a fixed amount of work for the circuit's size. */
  moves?: number;
  /** Multiplies that amount. */
  effort?: number;
  minYield: number;
  /** Decides every draw. */
  key: (string | number)[];
}

/**
 * Unless the search states a limit, a found circuit may have `least` qubits, or `spare` more than a start that has more.
 * A density matrix judges ten quickly. Under `realistic`, faults on neighbours make many more flags pay.
 */
const QUBITS = { least: 10, leastIfRealistic: 18, spare: 3 };

export interface SearchPlan extends Limits {
  /** It tries each briefly, and goes on with the best. */
  starts: Start[];
}

/** A limit that the search does not state is that of the given circuit from which its start descends. */
export function planSearch(protocol: Protocol, search: CircuitSearch, device: Device): SearchPlan {
  const { recipe, key } = search;
  const { state } = protocol;
  const preparation = preparationOf(protocol, recipe);
  const inherited = searchedOf(recipe)?.limits;
  const checks = finalChecksFor(state, finalCheckOf(recipe));
  const distanceUnder = (check: (typeof checks)[number]): number =>
    checks.includes(check) ? sourceDistance(state, preparation, check) : 0;
  const leastDistance = search.leastDistance ??
    inherited?.leastDistance ?? { detect: distanceUnder('detect'), correct: distanceUnder('correct') };

  const random = new Random(...key, 'starts');
  const resumed = resumedStart(recipe, protocol, couplingsOf(device));
  const own = resumed ?? compiledStart(protocol, recipe, device, random);
  const width = own?.circuit.wires.length ?? qubitCountOf(preparation);
  const least = recipe.noise_model === 'realistic' ? QUBITS.leastIfRealistic : QUBITS.least;
  const usual = !device.lattice && width <= least ? least : Math.max(least, width + QUBITS.spare);
  const maxQubits = search.maxQubits ?? inherited?.maxQubits ?? usual;
  if (resumed) return { leastDistance, maxQubits, starts: [resumed] };

  const dataCount = state.code.dataQubits.length;
  const variants: Variant[] = [];
  if (!own || width > maxQubits) variants.push({ width: maxQubits, reuses: couplingsOf(device).hasReset });
  // On a calibrated device a reset is slow, and a check may add more error than it finds.
  const isSame = own && width <= maxQubits && preparation.checks.every(({ kind }) => kind !== 'reset');
  if (!device.lattice && !isSame) variants.push({ width: maxQubits, reuses: false });
  if (!device.lattice && Math.max(leastDistance.detect, leastDistance.correct) <= 1)
    for (const spare of [random.below(2), 1 + random.below(2)])
      variants.push({ width: dataCount + spare, reuses: false });
  const starts = [own, ...variants.map((variant) => variantStart(protocol, recipe, device, variant, random))];
  return { leastDistance, maxQubits, starts: starts.filter((start) => start !== null) };
}

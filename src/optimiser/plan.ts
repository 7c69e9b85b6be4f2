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
  /** Moves to try. By default it tries as many as take a fixed amount of work, whatever the circuit's size. */
  moves?: number;
  minYield: number;
  /** Decides every draw. */
  key: (string | number)[];
}

/** On a calibrated device, the exact simulator takes four times as long for each further qubit. */
const EXACT_QUBITS = 10;

/** Otherwise a found circuit may have this many qubits more than its start. */
const SPARE_QUBITS = 3;

export interface SearchPlan extends Limits {
  /** It tries each briefly, and goes on with the best. */
  starts: Start[];
  /** Whether the start is the end of an earlier search. */
  isResumed: boolean;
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
  const sourceWidth = qubitCountOf(preparation);
  const width = own?.circuit.wires.length ?? sourceWidth;
  const usual = !device.lattice && width <= EXACT_QUBITS ? 0 : width + SPARE_QUBITS;
  const maxQubits = search.maxQubits ?? inherited?.maxQubits ?? Math.max(EXACT_QUBITS, usual);
  if (resumed) return { leastDistance, maxQubits, starts: [resumed], isResumed: true };

  const dataCount = state.code.dataQubits.length;
  const variants: Variant[] = [];
  if (!own || width > maxQubits) variants.push({ width: maxQubits, reuses: couplingsOf(device).hasReset });
  // On a calibrated device a reset is slow, and a check may add more error than it finds.
  if (!device.lattice) variants.push({ width: maxQubits, reuses: false });
  if (!device.lattice && leastDistance.correct <= 1)
    for (const spare of [random.below(2), 1 + random.below(2)])
      variants.push({ width: dataCount + spare, reuses: false });
  const starts = [own, ...variants.map((variant) => variantStart(protocol, recipe, device, variant, random))];
  return { leastDistance, maxQubits, starts: starts.filter((start) => start !== null), isResumed: false };
}

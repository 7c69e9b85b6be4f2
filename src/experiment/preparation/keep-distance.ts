// What a compilation must keep of its source: the fault distance under each final check that applies.
import type { Operation } from '../../circuit/circuit.js';
import { AXES } from '../../circuit/pauli-gates.js';
import { getOrAdd, groupBy, memoised } from '../../common/collections.js';
import type { SwapRule } from '../../compile/routing/safe-swaps.js';
import { idealChannels } from '../../sim/channels.js';
import { FaultSimulator, type Flips, addFlips } from '../../sim/faults/fault-simulator.js';
import { mechanismsOf } from '../../sim/faults/mechanisms.js';
import { probe, twirledGroups } from '../../sim/faults/twirled.js';
import { distanceOfPrepared, withFaults } from '../analysis/distance.js';
import { codeDistance } from '../code/corrections.js';
import type { EncodedState } from '../code/encoded-state.js';
import { type Prepared, whyNoFinalCheck, withFinalCheck } from '../code/final-check.js';
import type { Preparation } from '../protocol.js';
import type { FinalCheck } from '../recipe.js';
import { uncompiledCircuitOf } from './preparation-of.js';
import { frameChannels } from './tracking.js';

/** For each number of faults; a fraction of a second. Past it, the bound that was reached is what is kept. */
const WORK = 2e8;
const ROUNDING = 1e-6;

interface Compiled {
  body: readonly Operation[];
  dataQubits: readonly number[];
}

type Distances = Partial<Record<FinalCheck, number>>;

/** `correct` differs from no check only where the code can correct something. */
export function finalChecksFor(state: EncodedState, own: FinalCheck = 'detect'): FinalCheck[] {
  return codeDistance(state.code).value >= 3 && whyNoFinalCheck(state, 'correct') === null
    ? ['detect', 'correct']
    : [own];
}

/** The fault distance of a preparation's own operations or of a compilation of them, counted up to `most`. */
function distanceOf(
  state: EncodedState,
  preparation: Preparation,
  { body, dataQubits }: Compiled,
  check: FinalCheck,
  most = Infinity,
): number {
  const { detectors, frame } = uncompiledCircuitOf(preparation);
  const physical = idealChannels(body);
  const prepared = { channels: [...physical, ...frameChannels(frame, dataQubits)], detectors, dataQubits };
  return (
    distanceOfPrepared(state, prepared, physical.length, check, { workLimit: WORK, maxOrder: most - 1 }).distance ?? 0
  );
}

const known = memoised((_preparation: Preparation): Distances => ({}));

/** Of the circuit before it is compiled, with every check heeded. */
export function sourceDistance(state: EncodedState, preparation: Preparation, check: FinalCheck): number {
  return (known(preparation)[check] ??= distanceOf(state, preparation, uncompiledCircuitOf(preparation), check));
}

/** Equal for compilations that differ only in their qubits and one-qubit gates, and so have one fault distance. */
function routingOf({ body, dataQubits }: Compiled): string {
  const numbers = new Map(dataQubits.map((qubit, index) => [qubit, index]));
  const numberOf = (qubit: number): number => getOrAdd(numbers, qubit, () => numbers.size);
  return body
    .filter(({ kind, qubits }) => kind !== 'gate' || qubits.length > 1)
    .map(({ kind, qubits }) => `${kind} ${qubits.map(numberOf).sort().join()}`)
    .join();
}

/** Those of a preparation's compilations that have its fault distance under each check. */
export function keepingDistance<Each extends Compiled>(
  state: EncodedState,
  preparation: Preparation,
  compilations: readonly Each[],
  checks: readonly FinalCheck[],
): Each[] {
  const keeps = (compiled: Compiled): boolean =>
    checks.every((check) => {
      const wanted = sourceDistance(state, preparation, check);
      return wanted <= 1 || distanceOf(state, preparation, compiled, check, wanted) >= wanted;
    });
  const kept = new Set([...groupBy(compilations, routingOf).values()].filter(([first]) => keeps(first)).flat());
  return compilations.filter((each) => kept.has(each));
}

/** The source with every fault, and for each number of its operations, where a fault on each qubit then stands. */
function withFaultPlaces(preparation: Preparation, width: number): { prepared: Prepared; places: number[][] } {
  const { body, dataQubits, detectors, frame } = uncompiledCircuitOf(preparation);
  let latest = Array.from({ length: width }, (_, qubit) => probe([qubit]));
  const probes = [latest];
  const groups = [latest];
  for (const operation of body) {
    latest = latest.map((earlier, qubit) => (operation.qubits.includes(qubit) ? probe([qubit]) : earlier));
    probes.push(latest);
    groups.push(
      idealChannels([operation]).flatMap(withFaults),
      operation.qubits.map((qubit) => latest[qubit]),
    );
  }
  const { channels } = twirledGroups([...groups, frameChannels(frame, dataQubits)]);
  const positions = new Map(channels.map((channel, position) => [channel, position]));
  return {
    prepared: { channels, detectors, dataQubits },
    places: probes.map((some) => some.map((each) => positions.get(each)!)),
  };
}

/**
 * Which swaps may join a preparation's operations. A swap is always safe if each of its faults does what one of the
 * circuit's own does. Unless `isStrict`, so is one whose faults are harmless alone, or at distance 3 with one other; two
 * such swaps may still fail together.
 */
export function swapRuleOf(
  state: EncodedState,
  preparation: Preparation,
  width: number,
  checks: readonly FinalCheck[],
  isStrict: boolean,
): SwapRule {
  const { prepared, places } = withFaultPlaces(preparation, width);
  const rules = checks.flatMap((check) => {
    const distance = sourceDistance(state, preparation, check);
    if (distance <= 1) return [];
    const simulator = new FaultSimulator(withFinalCheck(state, prepared, check));
    const { kept, wrong } = simulator.faultless;
    const own = mechanismsOf(simulator).map(({ flips }) => flips);
    const ownKeys = new Set([new Int32Array(simulator.words), ...own].map((flips) => flips.join()));
    const isHarmless = (flips: Flips): boolean => simulator.outcomeOf(flips).wrong - wrong <= ROUNDING * kept;
    const both = new Int32Array(simulator.words);
    const isHarmlessWith = (flips: Flips, other: Flips): boolean => (
      both.set(flips),
      isHarmless(addFlips(both, other))
    );
    const isSafe = (flips: Flips): boolean =>
      ownKeys.has(flips.join()) ||
      (!isStrict &&
        distance <= 3 &&
        isHarmless(flips) &&
        (distance === 2 || own.every((each) => isHarmlessWith(flips, each))));
    return (first: number, second: number): boolean =>
      AXES.every((a) =>
        AXES.every((b) => isSafe(addFlips(simulator.flipsOfPauli(first, a), simulator.flipsOfPauli(second, b)))),
      );
  });
  const answers = new Map<number, boolean>();
  return (first, second, done) => {
    const { [first]: one, [second]: other } = places[Math.min(done, places.length - 1)];
    const key = Math.min(one, other) * prepared.channels.length + Math.max(one, other);
    return getOrAdd(answers, key, () => rules.every((rule) => rule(one, other)));
  };
}

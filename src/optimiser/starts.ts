// Circuits on a device from which to search, made from any preparation.
import { InfeasibleError, InputError } from '../common/errors.js';
import type { Random } from '../common/random.js';
import { embedOnLattice } from '../compile/layout/lattice.js';
import type { Device } from '../devices/device.js';
import type { StabilizerCode } from '../experiment/code/stabilizer-code.js';
import { freezeFile, isReference, originOf } from '../experiment/frozen-files.js';
import { compileAlternatives } from '../experiment/preparation/compile.js';
import { trackingOf } from '../experiment/preparation/compiled.js';
import { postselectionMask, preparationOf, uncompiledCircuitOf } from '../experiment/preparation/preparation-of.js';
import { readDraft } from '../experiment/preparation/validity.js';
import { detectorsOf } from '../experiment/preparation/written.js';
import type { Preparation, Protocol } from '../experiment/protocol.js';
import type { Recipe } from '../experiment/recipe.js';
import { toPauliCircuit } from './conversion.js';
import { MAX_MEASUREMENTS, type ValidCircuit, validated } from './flips.js';
import { withFixedResults, withoutStretch, withReusedWire } from './moves/ancillas.js';
import { type Couplings, fits } from './moves/move.js';
import { type PauliCircuit, copyOf, wireOn, withoutIdleStretches } from './pauli-circuit.js';
import { postselected } from './postselected.js';
import type { Limits, Start } from './problem.js';
import { MAX_GENERATORS, type Specification, specify } from './specification.js';
import type { StepCircuit } from './steps.js';
import { writeCircuit } from './write.js';

function whyTooLarge(steps: StepCircuit): string | null {
  const { angles, dataQubits } = steps;
  if (dataQubits.length + angles.length > MAX_GENERATORS)
    return `its ${dataQubits.length} data qubits and ${angles.length} rotations that are not Clifford gates are more than ${MAX_GENERATORS} in all`;
  const { wires, gates } = toPauliCircuit(steps);
  const count = wires.length - dataQubits.length + gates.filter(({ kind }) => kind === 'measure').length;
  return count > MAX_MEASUREMENTS
    ? `it measures or discards an ancilla ${count} times, and the limit is ${MAX_MEASUREMENTS}`
    : null;
}

/** Why the search cannot rewrite a preparation, or null if it can. */
export function whyNotRewritable(preparation: Preparation): string | null {
  try {
    return whyTooLarge(postselected(uncompiledCircuitOf(preparation)));
  } catch (error) {
    if (error instanceof InputError) return error.message.replace(/\.$/, '');
    throw error;
  }
}

/** Null if it is too large. */
function startOf(steps: StepCircuit, code: StabilizerCode): Start | null {
  if (whyTooLarge(steps) !== null) return null;
  const specification = specify(steps, code);
  return { specification, circuit: withFixedResults(validated(toPauliCircuit(steps), specification)!, specification) };
}

/** A preparation on qubits of its own. With `isUnrolled`, each reset is a new qubit. */
function unplacedStart(preparation: Preparation, code: StabilizerCode, isUnrolled = false): Start | null {
  return startOf(postselected(uncompiledCircuitOf(preparation), isUnrolled), code);
}

/** What a search stores with a circuit that it found. */
export interface Searched {
  specification: Specification;
  circuit: PauliCircuit;
  limits: Limits;
}

/** Undefined for a given circuit, and for one that release 0.2.0 found. */
export function searchedOf({ circuit }: Recipe): Searched | undefined {
  return isReference(circuit) ? (originOf(circuit)?.searched as Searched | undefined) : undefined;
}

/** The circuit that an earlier search left, where it is still on live couplers of this device. */
export function resumedStart(recipe: Recipe, { state }: Protocol, couplings: Couplings): Start | null {
  const { circuit } = recipe;
  const searched = searchedOf(recipe);
  const clifford_rz = isReference(circuit) && originOf(circuit)?.clifford_rz;
  let start: Start | null = null;
  if (searched) {
    const { specification } = searched;
    start = { specification, circuit: validated(copyOf(searched.circuit), specification)! };
  } else if (clifford_rz) {
    const { written } = readDraft(clifford_rz, circuit!, state.code.dataQubits.length);
    start = startOf(postselected({ ...written, detectors: detectorsOf(written), frame: [] }), state.code);
  }
  return start && fits(start.circuit, couplings) ? start : null;
}

/** A circuit for an abstract device has qubits of its own numbering. This puts it in the middle of the lattice. */
function onLattice({ specification, circuit }: Start, device: Device): Start | null {
  const pairs = circuit.gates.flatMap(({ wire, other }) => (other < 0 ? [] : [[wire, other]]));
  const sites = embedOnLattice([...circuit.wires.keys()], pairs, device);
  if (!sites) return null;
  const wires = circuit.wires.map(({ start, data, end }, wire) => wireOn(sites[wire], start, data, end));
  return { specification, circuit: { ...circuit, wires } };
}

/** A recipe's circuit as one of its compilations, which keep its fault distance. Null if it has none, or holds an `if`. */
export function compiledStart(protocol: Protocol, given: Recipe, device: Device, random: Random): Start | null {
  if (preparationOf(protocol, given).checks.some(({ kind }) => kind === 'if')) return null;
  // Level 1 moves no rotation through a gate, which could split it in two.
  const recipe: Recipe = {
    ...given,
    optimization_level: 1,
    approximation_degree: 1,
    heralded: false,
    dynamical_decoupling: 'none',
  };
  try {
    const compiled = random.pick(compileAlternatives(protocol, recipe, device, random.below(2 ** 30)));
    const tracking = trackingOf(compiled, postselectionMask(protocol, recipe));
    const start = startOf(postselected({ ...compiled, ...tracking }), protocol.state.code);
    return start && device.lattice ? onLattice(start, device) : start;
  } catch (error) {
    if (error instanceof InfeasibleError) return null;
    throw error;
  }
}

/** Without as many checks as can go, in a random order, until `width` qubits are left. */
function withFewerChecks(
  given: ValidCircuit,
  specification: Specification,
  width: number,
  random: Random,
): ValidCircuit {
  let circuit = given;
  for (let left = 4 * given.gates.length; left > 0 && circuit.wires.length > width; left--) {
    const rest = withoutStretch(circuit, random.below(circuit.wires.length), random.below(circuit.gates.length + 1));
    circuit = (rest && validated(withoutIdleStretches(rest), specification)) ?? circuit;
  }
  return circuit;
}

export interface Variant {
  /** The qubits that it should come down to, before it is routed. */
  width: number;
  /** Whether it gets there by using qubits again where it can. Otherwise each reset is a new qubit, and checks go. */
  reuses: boolean;
}

/** The preparation with a random choice of its checks, compiled for the device. */
export function variantStart(
  protocol: Protocol,
  recipe: Recipe,
  device: Device,
  { width, reuses }: Variant,
  random: Random,
): Start | null {
  const unplaced = unplacedStart(preparationOf(protocol, recipe), protocol.state.code, !reuses);
  if (!unplaced) return null;
  const { specification } = unplaced;
  let { circuit } = unplaced;
  while (reuses && circuit.wires.length > width) {
    const narrower = withReusedWire(circuit, random);
    if (!narrower) break;
    circuit = validated(narrower, specification)!;
  }
  circuit = withFewerChecks(circuit, specification, width, random);
  const qasm = writeCircuit({ specification, circuit }, { isLayered: false, tracksResults: true, device: null });
  const variant = { ...recipe, circuit: freezeFile('start', { qasm }), initial_layout: null };
  return compiledStart(protocol, variant, device, random);
}

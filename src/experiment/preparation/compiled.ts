import { type Circuit, type Operation, type Register, circuitCost, gate } from '../../circuit/circuit.js';
import { BASES, type Basis, type Pauli } from '../../circuit/pauli.js';
import { mapValues } from '../../common/collections.js';
import { sum } from '../../common/statistics.js';
import type { Place } from '../../devices/abstract.js';
import type { CircuitDetails, Metrics } from '../metrics.js';
import { describeTracking } from './notes.js';
import { type Tracking, bitsMeasuredIn, detectorsOfMask, withFreeFrame } from './tracking.js';
import { detectorsOf } from './written.js';

/**
 * A preparation in a device's gates, on physical qubits. Each of its circuits is `body`, then one of `endings`.
 * Hardware batches store it, so its keys are a stored format. Only a written circuit has `detectors` or a `frame`.
 */
export interface CompiledPreparation extends Partial<Tracking> {
  /** `syndrome` (absent with no check), then any free registers, then `readout`. */
  registers: readonly Register[];
  /** Encoding and checks, with every syndrome measurement. It leaves the delivered state on `dataQubits`. */
  body: readonly Operation[];
  /** By the circuit's name: a change of basis, where one is needed, and the readout of each data qubit. */
  endings: Record<string, readonly Operation[]>;
  /** The physical qubits that the data and then the ancillas start on. */
  placement: number[];
  /** For a written circuit that was compiled: where those of `placement` end. */
  finalPlacement?: number[];
  /** The physical qubit that each data qubit ends on. */
  dataQubits: number[];
  /** The encoder alone, with the body's placement and routing, and where it leaves each data qubit. */
  encoder: { operations: readonly Operation[]; dataQubits: number[] };
  /**
   * Set for a written circuit, whose syndrome may be too wide to list. Its outcomes are then tallied by the readout
   * and one lower bit, which is 1 for every rejected shot. It has no encoder apart from its body.
   */
  poolsRejected?: true;
  /** Set where decoupling added delays: the seconds in their unit, which another noise device may not share. */
  dt?: number;
  /** On `grid` and `heavy_hex`: where each qubit lies. There, and on `all_to_all`, a barrier ends each layer of the body. */
  coordinates?: Record<number, Place>;
}

/** The bits of a tally's index that must be 0, given those of the circuit. */
export function tallyMask({ poolsRejected }: CompiledPreparation, postselected: number): number {
  return poolsRejected ? 1 : postselected;
}

/** The checks and frame of any preparation. `postselected` is its recipe's mask, which a written circuit does not need. */
export function trackingOf(compiled: CompiledPreparation, postselected: number): Tracking {
  const detectors = compiled.poolsRejected ? detectorsOf(compiled) : detectorsOfMask(postselected);
  return withFreeFrame({ detectors, frame: compiled.frame ?? [] }, bitsMeasuredIn(compiled.body));
}

/** A device works out no parity and tracks no frame, so those are only noted. */
export function circuitOf(compiled: CompiledPreparation, name: string): Circuit {
  const { registers, body, endings } = compiled;
  const notes = describeTracking(compiled, registers).map((text) => `qratchet: ${text}`);
  return { registers, operations: [...body, ...endings[name]], ...(notes.length > 0 && { notes }) };
}

/** Every circuit, by name. */
export function circuitsOf(compiled: CompiledPreparation): Record<string, Circuit> {
  return mapValues(compiled.endings, (_, name) => circuitOf(compiled, name));
}

/** What a measurement in Z needs before it to read `basis`: native gates, less a last `rz` that it would not see. */
export function basisChange(basis: Basis | 'I', qubit: number): Operation[] {
  if (basis === 'X') return [gate('rz', [qubit], [Math.PI / 2]), gate('sx', [qubit])];
  return basis === 'Y' ? [gate('sx', [qubit])] : [];
}

/** The basis in which a circuit reads each data qubit, as `basisChange` made its ending. Qubit 0 is rightmost. */
export function settingOf({ endings, dataQubits }: CompiledPreparation, name: string): Pauli {
  const gateCountOf = (qubit: number): number =>
    endings[name].filter(({ kind, qubits }) => kind === 'gate' && qubits[0] === qubit).length;
  return dataQubits
    .map((qubit) => BASES.find((basis) => basisChange(basis, qubit).length === gateCountOf(qubit)))
    .reverse()
    .join('');
}

export type CircuitSize = Pick<CircuitDetails, 'depth' | 'size' | 'two_qubit_count'>;

export function circuitSize({ operations }: Circuit): CircuitSize {
  const { depth, size, twoQubitGates } = circuitCost(operations);
  return { depth, size, two_qubit_count: twoQubitGates };
}

export type RecipeCost = Pick<Metrics, 'two_qubit_count' | 'runtime_estimate' | 'depth'>;

/** The metrics that compiling alone decides, from the figures of the recipe's circuits. */
export function recipeCostOf({ body }: CompiledPreparation, circuits: readonly CircuitSize[]): RecipeCost {
  const resets = body.filter(({ kind }) => kind === 'reset').length;
  return {
    two_qubit_count: sum(circuits.map((circuit) => circuit.two_qubit_count)),
    runtime_estimate: sum(circuits.map((circuit) => circuit.depth + 3 * circuit.two_qubit_count + 5 * resets)),
    depth: Math.max(...circuits.map(({ depth }) => depth)),
  };
}

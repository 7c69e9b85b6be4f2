// Devices with a lattice and no calibration, on which the field quotes its error rates.
import { getOrAdd, memoised } from '../common/collections.js';
import type { Coupler, Device, Qubit } from './device.js';

export const ABSTRACT_DEVICES = ['grid', 'heavy_hex', 'all_to_all'] as const;
export type Lattice = (typeof ABSTRACT_DEVICES)[number];

export const DEFAULT_PHYSICAL_ERROR = 0.001;
/** Here `si1000` misreads half of its measurements. */
export const MAX_PHYSICAL_ERROR = 0.1;

/** What a layer counts as where seconds are asked for. No noise depends on it. */
export const LAYER_SECONDS = 1e-6;

export type Place = readonly [x: number, y: number];

/** The lattices are listed over a square of this side, and `all_to_all` over so many qubits. */
const SIDE = 17;
const LISTED_ALL_TO_ALL = 64;

export function isAbstractDevice(name: string): name is Lattice {
  return (ABSTRACT_DEVICES as readonly string[]).includes(name);
}

/** A heavy-hex lattice is the even rows of a grid, joined by every fourth qubit of the odd ones. */
export function isSite(lattice: Lattice, [x, y]: Place): boolean {
  if (!Number.isInteger(x) || !Number.isInteger(y)) return false;
  return lattice !== 'heavy_hex' || y % 2 === 0 || (x - y + 1) % 4 === 0;
}

export function areNeighbours([x, y]: Place, [u, v]: Place): boolean {
  return Math.abs(x - u) + Math.abs(y - v) === 1;
}

/** Where each qubit of a grid or a heavy-hex lattice lies, row by row. `all_to_all` has no places. */
export function placesOf(lattice: Lattice): Place[] {
  const square = Array.from({ length: SIDE ** 2 }, (_, index): Place => [index % SIDE, Math.floor(index / SIDE)]);
  return lattice === 'all_to_all' ? [] : square.filter((place) => isSite(lattice, place));
}

/** These figures only guide the router: about `uniform` noise, with a qubit that waits a layer decaying by p. */
const FIGURES = { error: DEFAULT_PHYSICAL_ERROR, duration: LAYER_SECONDS };
const LIFETIME = (0.75 * LAYER_SECONDS) / DEFAULT_PHYSICAL_ERROR;
const QUBIT: Qubit = {
  t1: LIFETIME,
  t2: LIFETIME,
  readoutError: DEFAULT_PHYSICAL_ERROR,
  probMeas1Prep0: DEFAULT_PHYSICAL_ERROR,
  probMeas0Prep1: DEFAULT_PHYSICAL_ERROR,
  readoutDuration: LAYER_SECONDS,
  operational: true,
  gates: { sx: FIGURES, x: FIGURES, u: FIGURES, reset: FIGURES },
};

/** An abstract device with these pairs coupled. Each is listed once, and runs CX either way and CZ. */
export function withLattice(lattice: Lattice, qubitCount: number, pairs: readonly (readonly number[])[]): Device {
  return {
    name: lattice,
    processor: 'abstract',
    calibratedAt: 'never',
    dt: 0,
    repetitionDelay: 0,
    hasIf: true,
    lattice,
    qubits: new Array<Qubit>(qubitCount).fill(QUBIT),
    couplers: pairs.map(([a, b]): Coupler => ({ gate: 'cz', qubits: [a, b], ...FIGURES, operational: true })),
  };
}

const made = new Map<Lattice, Device>();

export function abstractDevice(lattice: Lattice): Device {
  return getOrAdd(made, lattice, () => {
    const places = placesOf(lattice);
    const qubits = [...Array(places.length || LISTED_ALL_TO_ALL).keys()];
    const pairs = qubits.flatMap((a) =>
      qubits.filter((b) => a < b && (places.length === 0 || areNeighbours(places[a], places[b]))).map((b) => [a, b]),
    );
    return withLattice(lattice, qubits.length, pairs);
  });
}

const variantsOf = memoised((_device: Device) => new Map<number, Device>());

/** The device with the p of `uniform` and `si1000` noise. Equal arguments give the same object. */
export function withPhysicalError(device: Device, physicalError: number): Device {
  if (device.physicalError === physicalError) return device;
  return getOrAdd(variantsOf(device), physicalError, () => ({ ...device, physicalError }));
}

import { groupBy, memoised } from '../common/collections.js';

/** One calibration of one device, as plain JSON. Times are in seconds and errors are probabilities. */
export interface Device {
  /** `fake_brisbane` for a shipped snapshot; IBM's `backend_name` otherwise. */
  name: string;
  /** Such as "Heron r2". */
  processor: string;
  /** ISO 8601; "unknown" for a user's file that does not say. */
  calibratedAt: string;
  /** The unit of `delay[n dt]`; 0 where IBM published none. */
  dt: number;
  /** The wait between two shots. */
  repetitionDelay: number;
  /** Whether it runs `if`. Calibrations stored by 0.1.0 do not say. */
  hasIf?: boolean;
  /** Indexed by physical qubit. */
  qubits: Qubit[];
  /** One entry for each direction that the device offers. */
  couplers: Coupler[];
  /** Calibrations stored by 0.1.0 have none. Read it by `coupledPairs`. */
  pairs?: CoupledPair[];
  /** In units of `dt`: what every pulse's start is a multiple of, and the shortest delay. Not stored by 0.1.0. */
  timing?: { alignment: number; minLength: number };
  /** What a fit to this device's counts found. */
  fitted?: Partial<FittedFigures>;
  /** No part of a calibration: a user's changes to what `realistic` assumes. */
  assumed?: Assumptions;
  /** Of an abstract device, whose figures only guide the compiler. */
  lattice?: 'grid' | 'heavy_hex' | 'all_to_all';
  /** No part of a calibration: the p of `uniform` and `si1000` noise. */
  physicalError?: number;
}

/** Two coupled qubits, the lower first, and by how many hertz one's |1> shifts the other; null where unpublished. */
export type CoupledPair = [low: number, high: number, zz: number | null];

/** What the `realistic` noise model takes where IBM publishes nothing. The keys are recipe fields. */
export type Assumptions = {
  /** The part of `prob_meas1_prep0` that is the qubit starting in |1>. */
  assumed_init_share: number;
  /** Null means the median of the device's family. */
  assumed_zz_khz: number | null;
  /** The standard deviation of a qubit's frequency from shot to shot. */
  assumed_offset_khz: number;
} & { [Field in FittedField]: number | null };

/** The figures of `realistic` that counts can tell. In `Assumptions`, null means the device's own, or else the default. */
export type FittedFigures = {
  /** In a circuit, a two-qubit gate has 1 + this times its published error. */
  assumed_layer_excess: number;
  /** In a run, a misread is 1 + this times as likely as at the calibration. */
  assumed_readout_excess: number;
  /** This times a gate's published error is the chance that it depolarizes its pair with one given neighbour. */
  assumed_neighbour_share: number;
  /** The share of a CZ's depolarizing that is Z on one or both of its qubits instead. */
  assumed_z_bias: number;
  /** The chance that a two-qubit gate leaks one of its qubits. */
  assumed_gate_leakage: number;
  /** The chance that a measurement leaks its qubit. */
  assumed_readout_leakage: number;
};

export type FittedField = keyof FittedFigures;

export interface GateFigures {
  error: number;
  duration: number;
}

export const QUBIT_GATES = ['id', 'sx', 'x', 'rx', 'u', 'reset'] as const;

export interface Qubit {
  /** Null where IBM published none. */
  t1: number | null;
  t2: number | null;
  readoutError: number;
  probMeas1Prep0: number;
  probMeas0Prep1: number;
  readoutDuration: number;
  /** The chance of starting in |1>, where IBM published it. */
  initError?: number;
  /** False where IBM marks the qubit as faulty. */
  operational: boolean;
  /**
   * Only what the configuration offers. `rz` is exact and takes no time, so it has no entry. Only the devices
   * of before 2021 have `u`, which is their `u3`.
   */
  gates: Partial<Record<(typeof QUBIT_GATES)[number], GateFigures>>;
}

export type NativeTwoQubitGate = 'ecr' | 'cz' | 'cx';

export interface Coupler extends GateFigures {
  gate: NativeTwoQubitGate;
  /** In the order that the gate takes them: control first. */
  qubits: [number, number];
  operational: boolean;
  /** Where the configuration offers fractional gates. */
  rzz?: GateFigures;
}

/** Finds a device by the name that a recipe uses for it. */
export type DeviceLookup = (name: string) => Device;

export function isDeadQubit(qubit: Qubit): boolean {
  const hasDeadGate = Object.values(qubit.gates).some((gate) => gate.error >= 1);
  return !qubit.operational || qubit.t1 === null || qubit.t2 === null || hasDeadGate;
}

export function isDeadCoupler(coupler: Coupler): boolean {
  return !coupler.operational || coupler.error >= 1;
}

/** Why the device cannot run `if`, or null if it can. */
export function whyNoIf({ name, hasIf }: Device): string | null {
  if (hasIf) return null;
  return hasIf === false
    ? `${name} cannot run "if": if_else is not among its instructions`
    : `${name} is not known to run "if": its stored calibration does not say whether it has if_else`;
}

const byControl = memoised((couplers: readonly Coupler[]) => groupBy(couplers, ({ qubits }) => qubits[0]));

/** The coupler that offers `gate` from `control` to `target`, in that direction. */
export function findCoupler(device: Device, gate: string, control: number, target: number): Coupler | undefined {
  return byControl(device.couplers)
    .get(control)
    ?.find((coupler) => coupler.qubits[1] === target && (gate === 'rzz' ? coupler.rzz : coupler.gate === gate));
}

/** The names of the device's gates, the two-qubit ones first, with `reset` where it has one. */
export function gateNamesOf(device: Device): string[] {
  const oneQubit = device.qubits.flatMap((qubit) => Object.keys(qubit.gates));
  return [...new Set([...device.couplers.flatMap(({ gate, rzz }) => (rzz ? [gate, 'rzz'] : gate)), 'rz', ...oneQubit])];
}

/** How many of each unit make a second. Micro is written with u, the micro sign or the Greek letter. */
export const PER_SECOND: ReadonlyMap<string, number> = new Map(
  Object.entries({ s: 1, ms: 1e3, us: 1e6, µs: 1e6, μs: 1e6, ns: 1e9, ps: 1e12 }),
);

/** One calibration of one device, as plain JSON. Times are in seconds and errors are probabilities. */
export interface Device {
  /** `fake_brisbane` for a shipped snapshot; IBM's `backend_name` otherwise. */
  name: string;
  /** Such as "Heron r2". */
  processor: string;
  /** ISO 8601. */
  calibratedAt: string;
  /** The unit of `delay[n dt]`. */
  dt: number;
  /** The wait between two shots. */
  repetitionDelay: number;
  /** Indexed by physical qubit. */
  qubits: Qubit[];
  /** One entry for each direction that the device offers. */
  couplers: Coupler[];
}

export interface GateFigures {
  error: number;
  duration: number;
}

export interface Qubit {
  /** Null where IBM published none. */
  t1: number | null;
  t2: number | null;
  readoutError: number;
  probMeas1Prep0: number;
  probMeas0Prep1: number;
  readoutDuration: number;
  /** False where IBM marks the qubit as faulty. */
  operational: boolean;
  /** Only what the configuration offers. `rz` is exact and takes no time, so it has no entry. */
  gates: Partial<Record<'id' | 'sx' | 'x' | 'reset', GateFigures>>;
}

export type NativeTwoQubitGate = 'ecr' | 'cz' | 'cx';

export interface Coupler extends GateFigures {
  gate: NativeTwoQubitGate;
  /** In the order that the gate takes them: control first. */
  qubits: [number, number];
  operational: boolean;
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

// The figures of the `realistic` noise model, as IBM published them or else as assumed.
import { getOrAdd, memoised } from '../common/collections.js';
import type { Assumptions, CoupledPair, Device, FittedField, FittedFigures } from './device.js';

/** `npm run bench -- hardware-runs` fits these, except the leakage of a gate. docs/noise.md gives each one's source. */
export const DEFAULT_FIGURES: FittedFigures = {
  assumed_layer_excess: 0.85,
  assumed_readout_excess: 0.25,
  assumed_neighbour_share: 0.36,
  assumed_z_bias: 0.75,
  assumed_gate_leakage: 2e-4,
  assumed_readout_leakage: 1.9e-3,
};

export const FITTED_FIELDS = Object.keys(DEFAULT_FIGURES) as FittedField[];

function eachField<Value>(valueOf: (field: FittedField) => Value): Record<FittedField, Value> {
  return Object.fromEntries(FITTED_FIELDS.map((field) => [field, valueOf(field)])) as Record<FittedField, Value>;
}

/** With these, `realistic` is the model of release 0.2.0. */
export const NO_FITTED_EFFECTS: FittedFigures = eachField(() => 0);

export const DEFAULT_ASSUMPTIONS: Assumptions = {
  assumed_init_share: 0.5,
  assumed_zz_khz: null,
  assumed_offset_khz: 11,
  ...eachField(() => null),
};

export const ASSUMPTION_NAMES = Object.keys(DEFAULT_ASSUMPTIONS) as (keyof Assumptions)[];

/** The medians of IBM's published figures, signs included. */
const FAMILY_ZZ_KHZ: Record<string, number> = { Heron: 4, Nighthawk: 9, Eagle: -60 };

/** A device of another family counts as a Heron if it has `cz`, whose couplers are tunable, and else as an Eagle. */
function familyZzKhz({ processor, couplers }: Device): number {
  const nearest = couplers.some(({ gate }) => gate === 'cz') ? 'Heron' : 'Eagle';
  return FAMILY_ZZ_KHZ[processor.split(' ')[0]] ?? FAMILY_ZZ_KHZ[nearest];
}

/** Those in force, with each null filled in. */
export const assumptionsOf = memoised((device: Device): Readonly<Record<keyof Assumptions, number>> => {
  const assumed = { ...DEFAULT_ASSUMPTIONS, ...device.assumed };
  const figures = eachField((field) => assumed[field] ?? device.fitted?.[field] ?? DEFAULT_FIGURES[field]);
  return { ...assumed, assumed_zz_khz: assumed.assumed_zz_khz ?? familyZzKhz(device), ...figures };
});

const variantsOf = memoised((_device: Device) => new Map<string, Device>());

/** The device with some assumptions changed. Equal changes give the same object, so what is cached for it is kept. */
export function withAssumptions(device: Device, changes: Partial<Assumptions>): Device {
  const before = { ...DEFAULT_ASSUMPTIONS, ...device.assumed };
  const assumed = { ...before, ...changes };
  if (ASSUMPTION_NAMES.every((name) => assumed[name] === before[name])) return device;
  return getOrAdd(variantsOf(device), JSON.stringify(assumed), () => ({ ...device, assumed }));
}

/** Each coupled pair once, the lower qubit first, with no ZZ. */
export function pairsOf(couplers: Device['couplers']): CoupledPair[] {
  const pairs = couplers.map(({ qubits }): CoupledPair => [Math.min(...qubits), Math.max(...qubits), null]);
  return [...new Map(pairs.map((pair) => [pair.join(), pair])).values()];
}

/** Every coupled pair. A calibration stored without them has published no ZZ. */
export const coupledPairs = memoised((device: Device): CoupledPair[] => device.pairs ?? pairsOf(device.couplers));

/** Past this, a qubit would start in |1> more often than in |0>. */
const WORST_INIT_ERROR = 0.49;

/** The chance that a qubit starts in |1>, and is so again after a reset. */
export function initErrorOf(device: Device, qubit: number): number {
  const { initError, probMeas1Prep0 } = device.qubits[qubit];
  const share = (device.assumed ?? DEFAULT_ASSUMPTIONS).assumed_init_share;
  return Math.min(WORST_INIT_ERROR, initError ?? share * probMeas1Prep0);
}

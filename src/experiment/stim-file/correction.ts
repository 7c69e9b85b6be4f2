// Ideal correction in the place of a Stim file's final check: the measurements that follow its last TICK.
import { type Pauli, commutes, letterOn, multiplyPaulis } from '../../circuit/pauli.js';
import { type StimCircuit, startOfLastLayer } from '../../circuit/stim/circuit.js';
import { InputError } from '../../common/errors.js';
import { counted } from '../../common/format.js';
import type { DetectorCircuit, Parity } from '../../sim/detector-circuit.js';
import { addParities } from '../../sim/parities.js';
import {
  bitsOfPauli,
  cancellingSets,
  dependencies,
  independentPaulis,
  vectorOfBits,
  vectorOfPauli,
} from '../code/binary.js';
import { codeDistance } from '../code/corrections.js';
import { codeWith } from '../code/stabilizer-code.js';

type Parities = Pick<DetectorCircuit, 'detectors' | 'observables' | 'correct'>;

/** A parity that reads 0 without noise, and the Pauli on the data whose sign it gives. */
interface Check {
  parity: Parity;
  pauli: Pauli;
}

const MAX_DATA_QUBITS = 64;

/** Of one kind, listed so that a syndrome can be looked up. */
const MAX_ERRORS = 2_000_000;

function product(checks: readonly Check[]): Check {
  return {
    parity: addParities(...checks.map(({ parity }) => parity)),
    pauli: checks.map(({ pauli }) => pauli).reduce((a, b) => multiplyPaulis(a, b).pauli),
  };
}

/** Generators of the products in which `vectorOf` cancels. */
function cancellingProducts(checks: readonly Check[], vectorOf: (pauli: Pauli) => bigint): Check[] {
  return cancellingSets(checks.map(({ pauli }) => vectorOf(pauli))).map((set) =>
    product(set.map((place) => checks[place])),
  );
}

/** What the checks read after each error of these letters on up to `weight` qubits. Null if those are too many. */
function syndromesOf(checks: readonly Check[], letters: string, width: number, weight: number): Set<bigint> | null {
  const singles = [...letters].flatMap((letter) =>
    Array.from({ length: width }, (_, qubit) =>
      vectorOfBits(checks.map(({ pauli }) => !['I', letter].includes(letterOn(pauli, qubit)))),
    ),
  );
  const syndromes = new Set([0n]);
  for (let errors = 0; errors < weight; errors++) {
    for (const syndrome of [...syndromes]) {
      for (const single of singles) syndromes.add(syndrome ^ single);
      if (syndromes.size > MAX_ERRORS) return null;
    }
  }
  return syndromes;
}

/**
 * The tail's detectors no longer discard. A shot is right if the tail reads as it would after `errors` errors or fewer,
 * of X and of Z apart where the state allows. That is (d - 1)/2 where observables tell the code's stabilizers from its
 * logical operators, and otherwise one.
 */
export function withCorrection(stim: StimCircuit, parities: Parities): Parities & { errors: number } {
  const refuse = (problem: string): never => {
    throw new InputError(
      `${stim.source}: final_check=correct needs the file to end, after its last TICK, by measuring each stabilizer of its state, and ${problem}. Or give a --protocol and a --device.`,
    );
  };
  const tail = stim.steps.slice(startOfLastLayer(stim));
  const other = tail.find(({ kind, name }) => kind === 'gate' || kind === 'reset' || name.startsWith('MR'));
  if (other) refuse(`line ${other.line} has ${other.name} there`);
  const measurements = tail.filter(({ factors }) => factors && factors.length > 0);
  const data = [...new Set(measurements.flatMap(({ qubits }) => qubits))];
  if (data.length === 0) refuse('it measures nothing there');
  if (data.length > MAX_DATA_QUBITS) refuse(`its ${data.length} qubits are past the limit of ${MAX_DATA_QUBITS}`);
  const measured = new Map(
    measurements.map(({ record, factors }) => [
      record!.bit,
      data.map((qubit) => factors!.find((factor) => factor.qubit === qubit)?.basis ?? 'I').join(''),
    ]),
  );
  const generators = independentPaulis([...measured.values()]);
  if (generators.some((a) => generators.some((b) => !commutes(a, b)))) refuse('its measurements there do not commute');

  const checkOf = (parity: Parity): Check => ({
    parity,
    pauli: parity.bits.reduce(
      (pauli, bit) => (measured.has(bit) ? multiplyPaulis(pauli, measured.get(bit)!).pauli : pauli),
      'I'.repeat(data.length),
    ),
  });
  const isInTail = ({ bits }: Parity): boolean => bits.some((bit) => measured.has(bit));
  const ofDetectors = parities.detectors.filter(isInTail).map(checkOf);
  const all = [...ofDetectors, ...parities.observables.map(checkOf)];
  const found = dependencies(all.map(({ pauli }) => vectorOfPauli(pauli)));
  const checks = all.filter((_, place) => found[place] === null);
  if (checks.length < data.length)
    refuse(`its detectors and observables there fix ${counted(checks.length, 'stabilizer')} of ${data.length} qubits`);

  const stabilizers = independentPaulis(ofDetectors.map(({ pauli }) => pauli));
  const logicals = checks.slice(stabilizers.length).map(({ pauli }) => pauli);
  const distance = logicals.length > 0 ? codeDistance(codeWith(stabilizers, logicals)) : { value: 3, isExact: true };
  const errors = (distance.value - 1) >> 1;

  const seeingZ = cancellingProducts(checks, (pauli) => bitsOfPauli(pauli).z);
  const seeingX = cancellingProducts(checks, (pauli) => bitsOfPauli(pauli).x);
  const kinds: [Check[], string][] =
    seeingX.length + seeingZ.length === checks.length
      ? [
          [seeingX, 'X'],
          [seeingZ, 'Z'],
        ]
      : [[checks, 'XYZ']];
  // No error on the data shows in a parity whose Paulis cancel.
  kinds.push([cancellingProducts(all, vectorOfPauli), '']);
  const lookUps = kinds.map(([ofKind, letters]) => ({
    count: ofKind.length,
    syndromes:
      (distance.isExact ? syndromesOf(ofKind, letters, data.length, errors) : null) ??
      refuse('the errors that its code corrects are too many to list'),
  }));
  return {
    detectors: parities.detectors.filter((parity) => !isInTail(parity)),
    observables: kinds.flatMap(([ofKind]) => ofKind.map(({ parity }) => parity)),
    correct(observables) {
      let rest = observables;
      for (const { count, syndromes } of lookUps) {
        if (!syndromes.has(BigInt.asUintN(count, rest))) return null;
        rest >>= BigInt(count);
      }
      return 0;
    },
    errors,
  };
}

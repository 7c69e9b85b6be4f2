// The plain simulator that the fast one is tested against: whole density matrices and textbook Kraus operators.
import type { Outcomes } from '../../src/circuit/circuit.js';
import { type Matrix, gateMatrix } from '../../src/circuit/gates.js';
import { type StateVector, applyMatrix, basisState } from '../../src/circuit/state-vector.js';
import {
  type Channel,
  type NoisyGate,
  type PauliChannel,
  type Relaxation,
  qubitsOfChannel,
} from '../../src/sim/noise.js';

/** A density matrix of n qubits as a vector on 2n: the row in the low n bits of an index, the column in the high n. */
type Density = StateVector;

const real = (...re: number[]): Matrix => ({ size: 2, re, im: [0, 0, 0, 0] });
const PROJECTORS = [real(1, 0, 0, 0), real(0, 0, 0, 1)];
const LOWER = real(0, 1, 0, 0);
const PAULIS = (['id', 'x', 'y', 'z'] as const).map((name) => gateMatrix(name));

function controlledPhase(angle: number): Matrix {
  const diagonal = (...entries: number[]): number[] =>
    Array.from({ length: 16 }, (_, i) => (i % 5 ? 0 : entries[i / 5]));
  return { size: 4, re: diagonal(1, 1, 1, Math.cos(angle)), im: diagonal(0, 0, 0, Math.sin(angle)) };
}

/** K rho K† */
function conjugated(rho: Density, kraus: Matrix, wires: readonly number[]): Density {
  const columns = wires.map((wire) => wire + Math.log2(rho.re.length) / 2);
  return applyMatrix(applyMatrix(rho, kraus, wires), { ...kraus, im: kraus.im.map((value) => -value) }, columns);
}

function mixture(...terms: [weight: number, rho: Density][]): Density {
  const total = { re: terms[0][1].re.map(() => 0), im: terms[0][1].im.map(() => 0) };
  for (const [weight, { re, im }] of terms) {
    re.forEach((value, i) => (total.re[i] += weight * value));
    im.forEach((value, i) => (total.im[i] += weight * value));
  }
  return total;
}

/** The sum of weight x K rho K† over operators on one wire. */
function applyKraus(rho: Density, wire: number, operators: readonly [weight: number, kraus: Matrix][]): Density {
  return mixture(...operators.map(([weight, kraus]): [number, Density] => [weight, conjugated(rho, kraus, [wire])]));
}

function fullyMixed(rho: Density, wires: readonly number[]): Density {
  const twirl = PAULIS.map((pauli): [number, Matrix] => [1 / 4, pauli]);
  return wires.reduce((now, wire) => applyKraus(now, wire, twirl), rho);
}

function applyGate(rho: Density, { gate, depolarizing }: NoisyGate, wires: readonly number[]): Density {
  const ideal = conjugated(rho, gateMatrix(gate.name, gate.params), wires);
  if (depolarizing === 0) return ideal;
  return mixture([1 - depolarizing, ideal], [depolarizing, fullyMixed(ideal, wires)]);
}

/** The chance that all its Paulis share is depolarizing, which takes far fewer steps than they would one by one. */
function applyPaulis(rho: Density, { chances }: PauliChannel, wires: readonly number[]): Density {
  const count = 4 ** wires.length;
  const shared = chances.length === count ? Math.min(...chances.slice(1)) : 0;
  const terms = chances.flatMap((chance, pauli): [number, Density][] =>
    pauli === 0 || chance === shared
      ? []
      : [
          [
            chance - shared,
            wires.reduce((now, wire, k) => conjugated(now, PAULIS[(pauli >> (2 * k)) & 3], [wire]), rho),
          ],
        ],
  );
  if (shared > 0) terms.push([count * shared, fullyMixed(rho, wires)]);
  return mixture([terms.reduce((left, [chance]) => left - chance, 1), rho], ...terms);
}

/** Amplitude damping, then whatever dephasing is still needed to reach `coherence`. */
function relax(rho: Density, { population, coherence }: Relaxation, wire: number): Density {
  const amplitude = Math.sqrt(population);
  const flip = amplitude > 0 ? (1 - coherence / amplitude) / 2 : 0;
  const damped = applyKraus(rho, wire, [[1, real(1, 0, 0, amplitude)], [1 - population, LOWER]]); // prettier-ignore
  return applyKraus(damped, wire, [[1 - flip, PAULIS[0]], [flip, PAULIS[3]]]); // prettier-ignore
}

/** The states that a channel leads to, each with the bits recorded on the way. Wire k holds `used[k]`. */
function evolveBranch(bits: string, rho: Density, channel: Channel, used: readonly number[]): [string, Density][] {
  if (channel.kind === 'if') {
    const read = channel.bits.reduce((total, bit, place) => total + Number(bits.at(-1 - bit)) * 2 ** place, 0);
    const taken = read === channel.value ? channel.then : channel.else;
    return [[bits, taken.reduce((now, inner) => evolveBranch(bits, now, inner, used)[0][1], rho)]];
  }
  const wires = qubitsOfChannel(channel).map((qubit) => used.indexOf(qubit));
  if (channel.kind === 'gate') return [[bits, applyGate(rho, channel, wires)]];
  if (channel.kind === 'relax') return [[bits, relax(rho, channel, wires[0])]];
  if (channel.kind === 'flip') return [[bits, applyKraus(rho, wires[0], [[1 - channel.probability, PAULIS[0]], [channel.probability, PAULIS[1]]])]]; // prettier-ignore
  if (channel.kind === 'pauli') return [[bits, applyPaulis(rho, channel, wires)]];
  if (channel.kind === 'zz') return [[bits, conjugated(rho, controlledPhase(channel.angle), wires)]];
  if (channel.kind === 'offset')
    throw new RangeError('The plain simulator takes one value of each frequency offset, as an rz.');
  if (channel.kind === 'leak') throw new RangeError('The plain simulator has no level for a qubit to leak to.');
  if (channel.kind === 'reset') return [[bits, applyKraus(rho, wires[0], [[1, PROJECTORS[0]], [1, LOWER]])]]; // prettier-ignore
  const [zero, one] = PROJECTORS.map((projector) => conjugated(rho, projector, wires));
  const at = bits.length - 1 - channel.bit;
  return [
    [`${bits.slice(0, at)}0${bits.slice(at + 1)}`, mixture([1 - channel.flip0, zero], [channel.flip1, one])],
    [`${bits.slice(0, at)}1${bits.slice(at + 1)}`, mixture([channel.flip0, zero], [1 - channel.flip1, one])],
  ];
}

function trace(rho: Density): number {
  const dimension = Math.sqrt(rho.re.length);
  return rho.re.reduce((total, value, i) => (i % (dimension + 1) === 0 ? total + value : total), 0);
}

/** The probability of each bit string. It is slow beyond six qubits or so. */
export function referenceOutcomes(channels: readonly Channel[], bitCount: number): Outcomes {
  const used = [...new Set(channels.flatMap(qubitsOfChannel))];
  let branches = new Map([['0'.repeat(bitCount), basisState(2 * used.length)]]);
  for (const channel of channels) {
    const next = new Map<string, Density>();
    for (const [bits, rho] of [...branches].flatMap(([before, state]) => evolveBranch(before, state, channel, used))) {
      const other = next.get(bits);
      next.set(bits, other ? mixture([1, other], [1, rho]) : rho);
    }
    branches = next;
  }
  return Object.fromEntries([...branches].map(([bits, rho]) => [bits, trace(rho)]));
}

// Shots of a circuit with no noise, drawn to show what can happen and not how often.
import { commutationSign } from '../../circuit/pauli.js';
import { Random } from '../../common/random.js';
import type { DetectorCircuit } from '../detector-circuit.js';
import { Amplitudes } from './amplitudes.js';
import { propagateFaults } from './propagate.js';
import { type Step, reduceCircuit } from './reduce.js';

export interface NoiselessShot {
  /** Bit i is detector i. */
  detectors: bigint;
  observables: bigint;
  /** Of the Pauli with this `pauliIndex` on the output. */
  meanOf(pauli: number): number;
}

/** A reading that is less likely than this comes of angles that were typed to a few digits. */
const IMPOSSIBLE = 1e-6;

/**
 * Without end, and the same each time. Each reading that can be 0 or 1 is either as often. With `postselects` there are
 * only the shots that are kept, which may be none. A shot holds only until the next is drawn.
 */
export function* noiselessShots(circuit: DetectorCircuit, postselects: boolean): Generator<NoiselessShot> {
  const faults = propagateFaults(circuit);
  const { angles, columns } = faults;
  const { steps, observables, outputPaulis, mostActive } = reduceCircuit(faults);
  const amplitudes = new Amplitudes(mostActive);
  const random = new Random('noiseless shots');
  let weight = 1;

  const possibleReadings = ({ kind, pauli, pivot }: Step): number[] => {
    if (kind !== 'projects') return kind === 'fixed' ? [pauli.phase / 2] : [0, 1];
    const ofZero = amplitudes.copy().project(pauli, pivot, 0) / weight;
    return [0, 1].filter((reading) => (reading ? 1 - ofZero : ofZero) > IMPOSSIBLE);
  };

  for (;;) {
    amplitudes.restart();
    weight = 1;
    /** By column: the readings so far, and what they do to the signs of the later columns. */
    let signs = 0n;
    for (const step of [...steps, ...observables]) {
      const { kind, column, pauli, pivot, frame } = step;
      const sign = Number((signs >> BigInt(column)) & 1n);
      if (kind === 'rotates') amplitudes.rotate(pauli, sign ? -angles[column] : angles[column]);
      else if (kind === 'adds') {
        amplitudes.addQubit(angles[column]);
        if (sign) signs ^= frame;
      } else {
        const mustBeZero = postselects && column < columns.observables;
        const readings = possibleReadings(step).filter((reading) => !mustBeZero || reading === sign);
        if (readings.length === 0) return;
        const reading = random.pick(readings);
        if (kind === 'projects') weight = amplitudes.project(pauli, pivot, reading);
        if (reading) signs ^= frame | (1n << BigInt(column));
      }
    }
    const between = (from: number, to: number): bigint => BigInt.asUintN(to - from, signs >> BigInt(from));
    const onOutput = Number(between(columns.output, columns.count));
    yield {
      detectors: between(columns.detectors, columns.observables),
      observables: between(columns.observables, columns.output),
      meanOf: (index) => {
        const pauli = outputPaulis[index];
        return pauli ? (commutationSign(index, onOutput) * amplitudes.meanOf(pauli)) / weight : 0;
      },
    };
  }
}

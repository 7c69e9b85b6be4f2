// A noisy circuit as Pauli rotations and Pauli faults, with its Clifford gates moved to the end.
import { countBits, sum } from '../../src/common/statistics.js';
import { type Channel, qubitsOfChannel } from '../../src/sim/channels.js';
import { pauliChancesOf } from '../../src/sim/twirl.js';

/** i^phase X^x Z^z, on the qubits as they were before the first gate. */
export interface Pauli {
  x: number;
  z: number;
  phase: number;
}

export interface Rotation {
  pauli: Pauli;
  angle: number;
  isError: boolean;
  /** The qubit by whose frequency offset the angle is multiplied. */
  offsetOf?: number;
}

/** `odds` is its chance over that of no fault in that place. */
export interface Fault {
  pauli: Pauli;
  odds: number;
}

export interface RotationCircuit {
  qubitCount: number;
  steps: (Rotation | Fault[])[];
  /** A Pauli after the last gate, with a letter for each of `qubits`. */
  pauliOn(qubits: readonly number[], letters: string): Pauli;
}

const IDENTITY: Pauli = { x: 0, z: 0, phase: 0 };

/** Each gate as rotations about Paulis, in half-turns. */
const GATES: Record<string, string[]> = {
  x: ['X 1'],
  z: ['Z 1'],
  s: ['Z 0.5'],
  sdg: ['Z -0.5'],
  sx: ['X 0.5'],
  h: ['Z 0.5', 'X 0.5', 'Z 0.5'],
  cz: ['ZI 0.5', 'IZ 0.5', 'ZZ -0.5'],
  cx: ['ZI 0.5', 'IX 0.5', 'ZX -0.5'],
};

const rotationsOf = (name: string): [letters: string, halfTurns: number][] =>
  GATES[name].map((text) => text.split(' ')).map(([letters, angle]) => [letters, Number(angle)]);

function times(a: Pauli, b: Pauli, phase = 0): Pauli {
  return { x: a.x ^ b.x, z: a.z ^ b.z, phase: (phase + a.phase + b.phase + 2 * countBits(a.z & b.x)) % 4 };
}

/** Each measurement must be the last on its qubit, and a check that passes on 0. Relaxation and leakage are twirled. */
export function asRotations(channels: readonly Channel[]): RotationCircuit {
  const qubits = [...new Set(channels.flatMap(qubitsOfChannel))];
  const steps: RotationCircuit['steps'] = [];
  let images = qubits.map((_, wire) => [
    { ...IDENTITY, x: 1 << wire },
    { ...IDENTITY, z: 1 << wire },
  ]);
  const pauliOn = (targets: readonly number[], letters: string): Pauli =>
    targets.reduce((all, qubit, place) => {
      const [x, z] = images[qubits.indexOf(qubit)];
      return times(all, { I: IDENTITY, X: x, Y: times(x, z, 1), Z: z }[letters[place]]!);
    }, IDENTITY);
  const rotate = (pauli: Pauli, angle: number): void => {
    const quarters = (2 * angle) / Math.PI;
    if (Math.abs(quarters - Math.round(quarters)) > 1e-9) return void steps.push({ pauli, angle, isError: false });
    const turned = (image: Pauli): Pauli =>
      countBits((image.x & pauli.z) ^ (image.z & pauli.x)) % 2 === 0 ? image : times(pauli, image, 1);
    for (let left = Math.round(quarters) & 3; left > 0; left--) images = images.map((pair) => pair.map(turned));
  };
  for (const channel of channels) {
    const on = (letters: string): Pauli => pauliOn(qubitsOfChannel(channel), letters);
    if (channel.kind === 'reset' || channel.kind === 'if') throw new Error(`This cannot run "${channel.kind}".`);
    if (channel.kind === 'offset') {
      steps.push({ pauli: on('Z'), angle: channel.spread, isError: true, offsetOf: qubits.indexOf(channel.qubit) });
    } else if (channel.kind === 'zz') {
      for (const [letters, share] of rotationsOf('cz'))
        steps.push({ pauli: on(letters), angle: share * channel.angle, isError: true });
    } else if (channel.kind === 'measure') {
      steps.push([{ pauli: on('X'), odds: channel.flip1 / (1 - channel.flip0) }]);
    } else {
      if (channel.kind === 'gate' && channel.gate.name === 'rz') rotate(on('Z'), channel.gate.params[0]);
      else if (channel.kind === 'gate')
        for (const [letters, angle] of rotationsOf(channel.gate.name)) rotate(on(letters), Math.PI * angle);
      const chances = pauliChancesOf(channel);
      const none = 1 - sum(chances.slice(1));
      const lettersOf = (index: number): string => [0, 2, 4].map((shift) => 'IXYZ'[(index >> shift) & 3]).join('');
      const faults = chances.map((chance, index) => ({ pauli: on(lettersOf(index)), odds: chance / none }));
      steps.push(faults.slice(1).filter(({ odds }) => odds > 0));
    }
  }
  return { qubitCount: qubits.length, steps, pauliOn };
}

// Clifford gates that keep a code's stabilizers, up to signs, and undo themselves: on each qubit an exchange of two
// axes, or none, or a swap with another qubit. They are found by backtracking, a qubit at a time.
import type { OneQubitGate } from '../../circuit/circuit.js';
import type { Axis } from '../../circuit/pauli-gates.js';
import { reducedBy } from '../../experiment/code/binary.js';
import type { Letters } from './letters.js';

/** A one-qubit Clifford gate up to a Pauli. */
export interface AxisMap {
  /** Of I, X, Y and Z. */
  images: readonly Axis[];
  gates: readonly OneQubitGate[];
}

/** The first four undo themselves. */
const AXIS_MAPS: readonly AxisMap[] = [
  { images: [0, 1, 2, 3], gates: [] },
  { images: [0, 2, 1, 3], gates: ['s'] },
  { images: [0, 3, 2, 1], gates: ['h'] },
  { images: [0, 1, 3, 2], gates: ['sx'] },
  { images: [0, 2, 3, 1], gates: ['s', 'h'] },
  { images: [0, 3, 1, 2], gates: ['h', 's'] },
];

/** A Pauli on `qubit` goes to its image on `partner`, and back. The two may be the same. */
export interface Block {
  qubit: number;
  partner: number;
  map: AxisMap;
}

/** Blocks tried: about a second's worth. */
const MAX_TRIES = 300_000;

/** Those with exactly `swapCount` swaps. `stabilizers` should be light, so that a wrong choice shows soon. */
export function* symmetriesOf(stabilizers: readonly Letters[], width: number, swapCount: number): Generator<Block[]> {
  const order = [
    ...new Set([
      ...stabilizers.flatMap((each) => [...each.keys()].filter((qubit) => each[qubit])),
      ...Array(width).keys(),
    ]),
  ];
  let tries = 0;
  /** `own` and `images` are the stabilizers and their images on the qubits so far, two bits for each. */
  function* extend(
    blocks: Block[],
    free: number[],
    own: bigint[],
    images: bigint[],
    swaps: number,
  ): Generator<Block[]> {
    if (free.length < 2 * swaps || tries > MAX_TRIES) return;
    if (free.length === 0) return yield blocks;
    const [qubit] = free;
    for (const partner of swaps > 0 ? free : [qubit]) {
      const widened = own.map(
        (bits, at) => (bits << 4n) | BigInt(4 * stabilizers[at][qubit] + stabilizers[at][partner]),
      );
      const basis: bigint[] = [];
      for (const vector of widened) if (reducedBy(basis, vector) !== 0n) basis.push(reducedBy(basis, vector));
      for (const map of partner === qubit ? AXIS_MAPS.slice(0, 4) : AXIS_MAPS) {
        tries++;
        const moved: bigint[] = [];
        const fits = stabilizers.every((letters, at) => {
          moved.push(
            (images[at] << 4n) | BigInt(4 * map.images.indexOf(letters[partner]) + map.images[letters[qubit]]),
          );
          return reducedBy(basis, moved[at]) === 0n;
        });
        if (!fits) continue;
        const rest = free.filter((each) => each !== qubit && each !== partner);
        yield* extend([...blocks, { qubit, partner, map }], rest, widened, moved, swaps - Number(partner !== qubit));
      }
    }
  }
  const empty = stabilizers.map(() => 0n);
  yield* extend([], order, empty, empty, swapCount);
}

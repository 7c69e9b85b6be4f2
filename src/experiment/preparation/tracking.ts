// What software does with a shot's bits, in no time and with no noise: it works out the checks, and tracks a Pauli frame.
import { type Operation, bitsOfMask } from '../../circuit/circuit.js';
import { type Pauli, type SignedPauli, gatesOfPauli, letterOn, splitSign } from '../../circuit/pauli.js';
import { type Channel, noiselessGate } from '../../sim/channels.js';
import type { Parity } from '../../sim/detector-circuit.js';
import { parityValue, solveDetectors, substituted } from '../../sim/parities.js';

/** Where the parity is 1, the data hold the state only once `pauli` is applied. Data qubit 0 is its rightmost letter. */
export interface FrameUpdate extends Parity {
  pauli: Pauli;
}

export interface Tracking {
  /** A shot is accepted if each is 0. */
  detectors: readonly Parity[];
  frame: readonly FrameUpdate[];
}

export interface TrackedCircuit extends Tracking {
  body: readonly Operation[];
  dataQubits: readonly number[];
}

/** The keys that a preparation has only if it needs them: `detectors` stands in for the rule that `syndrome` reads 0. */
export function trackedBy({ detectors, frame }: Partial<Tracking>): Partial<Tracking> {
  return { ...(detectors && { detectors }), ...(frame && frame.length > 0 && { frame }) };
}

export function detectorsOfMask(mask: number): Parity[] {
  return bitsOfMask(mask).map((bit) => ({ bits: [bit] }));
}

export function bitsMeasuredIn(operations: readonly Operation[]): number[] {
  return operations.flatMap((operation) => (operation.kind === 'measure' ? operation.bit : []));
}

/** The same for accepted shots, with a frame that reads only the bits which the detectors leave free. */
export function withFreeFrame({ detectors, frame }: Tracking, measured: readonly number[]): Tracking {
  const solved = (frame.length > 0 && solveDetectors(detectors, measured)) || new Map();
  const free = frame.map(({ pauli, bits, isInverted }) => ({
    pauli,
    ...substituted({ bits: bits.filter((bit) => measured.includes(bit)), isInverted }, solved),
  }));
  return { detectors, frame: free.filter(({ bits, isInverted }) => bits.length > 0 || isInverted) };
}

/** The frame as noiseless Pauli gates, each under an `if` on one bit or under none. */
export function frameChannels(frame: readonly FrameUpdate[], dataQubits: readonly number[]): Channel[] {
  return frame.flatMap(({ pauli, bits, isInverted }): Channel[] => {
    const then = gatesOfPauli(pauli, dataQubits).map(noiselessGate);
    return [
      ...(isInverted ? then : []),
      ...bits.map((bit): Channel => ({ kind: 'if', bits: [bit], value: 1, then, else: [] })),
    ];
  });
}

/** The data qubits whose readout a Pauli flips, when `setting` is read. A qubit with an I there is read in Z. */
export function flippedBy(pauli: Pauli, setting: SignedPauli): number[] {
  const bases = splitSign(setting).pauli.replaceAll('I', 'Z');
  return [...Array(pauli.length).keys()].filter(
    (qubit) => !['I', letterOn(bases, qubit)].includes(letterOn(pauli, qubit)),
  );
}

/**
 * Reads a shot as software does. `bits` has the first bit rightmost, and the readout of the data leftmost. It gives that
 * readout with the frame applied, or null for a rejected shot.
 */
export function shotReader({ detectors, frame }: Tracking, setting: SignedPauli): (bits: string) => string | null {
  const width = splitSign(setting).pauli.length;
  const flips = frame.map(({ pauli }) => flippedBy(pauli, setting));
  return (bits) => {
    const isOne = (parity: Parity): boolean => parityValue(parity, (bit) => Number(bits.at(-1 - bit))) === 1;
    if (detectors.some(isOne)) return null;
    const readout = [...bits.slice(0, width)].map(Number);
    frame.forEach((update, index) => {
      if (isOne(update)) for (const qubit of flips[index]) readout[width - 1 - qubit] ^= 1;
    });
    return readout.join('');
  };
}

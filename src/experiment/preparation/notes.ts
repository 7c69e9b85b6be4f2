// What a circuit's own language cannot say, or a device would refuse, is kept in comments that start with "qratchet:".
import type { Register } from '../../circuit/circuit.js';
import { letterOn } from '../../circuit/pauli.js';
import { bitName } from '../../circuit/qasm/write.js';
import type { Parity } from '../../sim/detector-circuit.js';
import type { Tracking } from './tracking.js';

/** Such as "check m[0] ^ m[1]" and "frame Z0*X3 if m[0]", where the numbers are those of data qubits. */
export function trackingNotes(
  { detectors = [], frame = [] }: Partial<Tracking>,
  registers: readonly Register[],
): string[] {
  const sumText = ({ bits, isInverted }: Parity): string =>
    [...bits.map((bit) => bitName(registers, bit)), ...(isInverted ? ['1'] : [])].join(' ^ ') || '0';
  const productText = (pauli: string): string =>
    [...pauli].flatMap((_, qubit) => (letterOn(pauli, qubit) === 'I' ? [] : letterOn(pauli, qubit) + qubit)).join('*');
  return [
    ...detectors.map((detector) => `qratchet: check ${sumText(detector)}`),
    ...frame.map((update) => `qratchet: frame ${productText(update.pauli)} if ${sumText(update)}`),
  ];
}

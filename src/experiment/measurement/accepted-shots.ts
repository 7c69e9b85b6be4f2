// Exact simulation of the shots that pass their checks. The frame is applied last, as software applies it: the noise
// before that, such as relaxation or an uneven readout, acts on the qubits as they are.
import type { PauliVector, SignedPauli } from '../../circuit/pauli.js';
import { type Channel, measuredBits } from '../../sim/channels.js';
import { type Evolution, FRESH, evolve } from '../../sim/fast/evolve.js';
import type { Averaging } from '../../sim/fast/offsets.js';
import { parityValue } from '../../sim/parities.js';
import { type FrameUpdate, type Tracking, flippedBy, frameChannels } from '../preparation/tracking.js';

/** The states of `qubits`, told apart by the bits that the frame reads. `tracking` comes from `withFreeFrame`. */
export function runAccepted(
  channels: readonly Channel[],
  qubits: readonly number[],
  { detectors, frame }: Tracking,
  averaging: Averaging = 'standard',
): Evolution {
  const summed = measuredBits(channels).filter((bit) => !frame.some(({ bits }) => bits.includes(bit)));
  return evolve(channels, qubits, FRESH, { postselected: detectors, summed }, averaging);
}

/** The state after `ending` but for its measurements, and then the frame; not normalised. */
export function stateInFrame(start: Evolution, ending: readonly Channel[], frame: readonly FrameUpdate[]): PauliVector {
  const channels = [...ending.filter(({ kind }) => kind !== 'measure'), ...frameChannels(frame, start.qubits)];
  return evolve(channels, start.qubits, start, { summed: start.bits }).states;
}

/** The chance of each readout once the frame is applied to it. `ending` reads `setting`, into bits above all others. */
export function readoutInFrame(
  start: Evolution,
  ending: readonly Channel[],
  frame: readonly FrameUpdate[],
  setting: SignedPauli,
): Float64Array {
  const { states } = evolve(ending, [], start);
  if (frame.length === 0) return states;
  const masks = frame.map(({ pauli }) => flippedBy(pauli, setting).reduce((mask, qubit) => mask | (1 << qubit), 0));
  const chances = new Float64Array(states.length >> start.bits.length);
  for (let earlier = 0; earlier < 1 << start.bits.length; earlier++) {
    const valueOf = (bit: number): number => (earlier >> start.bits.indexOf(bit)) & 1;
    const flips = masks.reduce((all, mask, index) => all ^ (mask * parityValue(frame[index], valueOf)), 0);
    for (let readout = 0; readout < chances.length; readout++)
      chances[readout ^ flips] += states[(readout << start.bits.length) | earlier];
  }
  return chances;
}

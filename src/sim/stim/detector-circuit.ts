// A Stim file as a circuit to judge.
import { type RecordParity, type StimCircuit, operationsOfSteps } from '../../circuit/stim/circuit.js';
import { refuseLine } from '../../circuit/stim/parse.js';
import { idealChannels } from '../channels.js';
import type { DetectorCircuit, Parity } from '../detector-circuit.js';
import { noiselessValues } from '../pauli/noiseless.js';

/** The file's detectors and observables, inverted where need be to read 0 with no noise. Refuses one that is random. */
export function paritiesOfStim(stim: StimCircuit): Pick<DetectorCircuit, 'detectors' | 'observables'> {
  const { source, steps, detectors, observables } = stim;
  const all: readonly RecordParity[] = [...detectors, ...observables];
  const parities: Parity[] = [];
  for (const value of noiselessValues(idealChannels(operationsOfSteps(steps)), all)) {
    const { bits, line } = all[parities.length];
    const name =
      parities.length < detectors.length
        ? 'This detector'
        : `Observable ${observables[parities.length - detectors.length].index}`;
    if (value === 'random')
      refuseLine(source, line, `${name} is random without noise. Its records must have a fixed parity.`);
    if (value === 'unknown')
      refuseLine(
        source,
        line,
        `${name} is past the limits of simulation, even without noise. Use a shorter circuit, or fewer rotations.`,
      );
    parities.push({ bits, isInverted: value === 1 });
  }
  return { detectors: parities.slice(0, detectors.length), observables: parities.slice(detectors.length) };
}

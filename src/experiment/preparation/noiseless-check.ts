// Whether a written circuit makes its protocol's state.
import { measure } from '../../circuit/circuit.js';
import { type SignedPauli, signedMean, splitSign } from '../../circuit/pauli.js';
import { onProduct, productOn } from '../../circuit/stim/gates.js';
import { InputError } from '../../common/errors.js';
import { formatNumber, listedWithAnd } from '../../common/format.js';
import { withoutRoundoff } from '../../common/statistics.js';
import { idealChannels } from '../../sim/channels.js';
import type { DetectorCircuit } from '../../sim/detector-circuit.js';
import { acceptedState } from '../../sim/fast/evolve.js';
import { FaultSimulator } from '../../sim/faults/fault-simulator.js';
import { firstUnused, twirled } from '../../sim/faults/twirled.js';
import { solveDetectors } from '../../sim/parities.js';
import type { EncodedState } from '../code/encoded-state.js';
import { withFinalCheck } from '../code/final-check.js';
import { MAX_DENSE_QUBITS } from '../code/stabilizer-code.js';
import { noiselessChannels } from './noiseless-results.js';
import { bitsMeasuredIn } from './tracking.js';
import { type WrittenCircuit, detectorsOf } from './written.js';

/** Angles and amplitudes typed to four digits leave less than this. */
const VALID_INFIDELITY = 1e-6;

const MOST_STABILIZERS_NAMED = 6;

/** The accepted shots of a run with no noise. The last two are sums over those shots, and not means. */
interface NoiselessRun {
  acceptance: number;
  onTarget: number;
  totalOf(operator: SignedPauli): number;
}

/** At any width, but for few rotations. */
function runByStabilizers(state: EncodedState, written: WrittenCircuit): NoiselessRun {
  const { dataQubits } = written;
  const prepared = { channels: twirled(noiselessChannels(written)), detectors: detectorsOf(written), dataQubits };
  const keptIn = (circuit: Omit<DetectorCircuit, 'observables'>): number =>
    new FaultSimulator({ ...circuit, observables: [] }).faultless.kept;
  const acceptance = keptIn(prepared);
  const checked = withFinalCheck(state, prepared, 'detect');
  const detectors = [...checked.detectors, ...checked.observables];
  const { kept, wrong } = new FaultSimulator({ ...checked, detectors, observables: [] }).faultless;
  const totalOf = (operator: SignedPauli): number => {
    const factors = productOn(operator, dataQubits);
    const bit = Math.max(firstUnused(prepared.channels).bit, ...prepared.detectors.flatMap(({ bits }) => bits)) + 1;
    const channels = [...prepared.channels, ...idealChannels(onProduct(factors, [measure(factors[0].qubit, bit)]))];
    return (
      splitSign(operator).sign *
      (2 * keptIn({ channels, detectors: [...prepared.detectors, { bits: [bit] }] }) - acceptance)
    );
  };
  return { acceptance, onTarget: kept - wrong, totalOf };
}

/** For any gates, but on few qubits. */
function runDensely(state: EncodedState, written: WrittenCircuit): NoiselessRun {
  const held = acceptedState(noiselessChannels(written), written.dataQubits, detectorsOf(written));
  const onTarget = held[0] * state.qualityOf(held).state_fidelity;
  return { acceptance: held[0], onTarget, totalOf: (operator) => signedMean(held, operator) };
}

function runNoiselessly(state: EncodedState, written: WrittenCircuit): NoiselessRun {
  if (!solveDetectors(detectorsOf(written), bitsMeasuredIn(written.body)))
    return { acceptance: 0, onTarget: 0, totalOf: () => 0 };
  try {
    return runByStabilizers(state, written);
  } catch (error) {
    if (!(error instanceof InputError) || written.dataQubits.length > MAX_DENSE_QUBITS) throw error;
    return runDensely(state, written);
  }
}

/** A valid circuit is sometimes accepted with no noise, and then always gives the target. Else this can say why not. */
export function checkValidity(state: EncodedState, written: WrittenCircuit): { isValid: boolean; whyNot(): string } {
  const { acceptance, onTarget, totalOf } = runNoiselessly(state, written);
  const isAccepted = acceptance >= 1e-9;
  const whyNot = (): string => {
    if (!isAccepted)
      return 'with no noise it is never accepted, since some bit of syndrome, or other check, always reads 1';
    const means = state.code.operators.stabilizers.flatMap((stabilizer) => {
      const mean = withoutRoundoff(totalOf(stabilizer) / acceptance);
      return mean < 1 - VALID_INFIDELITY ? `${stabilizer} has mean ${formatNumber(mean)}` : [];
    });
    const others = means.splice(MOST_STABILIZERS_NAMED).length;
    const cause =
      means.length > 0
        ? `the stabilizer ${listedWithAnd(means)}, where 1 is needed${others > 0 ? `. So it is with ${others} more` : ''}`
        : 'every stabilizer holds, so the logical state is wrong';
    const fidelity = formatNumber(withoutRoundoff(onTarget / acceptance), 6);
    return `it does not make the target: with no noise its fidelity is ${fidelity}, and ${cause}`;
  };
  return { isValid: isAccepted && onTarget > acceptance * (1 - VALID_INFIDELITY), whyNot };
}

// What one leak does when its qubit stays leaked. Among the single faults, a leak is only its twirl.
import { type Channel, conditionalChannel } from '../../sim/channels.js';
import { acceptedState } from '../../sim/fast/evolve.js';
import { deliveredBy } from '../measurement/delivered.js';
import type { PreparedCircuit } from '../preparation/prepared-circuit.js';
import type { Protocol } from '../protocol.js';
import type { FinalCheck } from '../recipe.js';
import type { FaultSummary } from './faults.js';
import { withoutNoise } from './sources.js';

/** Leaks are made this much rarer, so that two in one shot add nothing. */
const RARER = 1e-5;
/** A first-order error below this is rounding, or what is left of the second order. */
const NO_ERROR = 1e-8;

function withRareLeaksAlone(channel: Channel): Channel {
  if (channel.kind === 'if') return conditionalChannel(channel, (branch) => channel[branch].map(withRareLeaksAlone));
  return channel.kind === 'leak' ? { ...channel, probability: RARER * channel.probability } : withoutNoise(channel);
}

/** The logical error that single leaks give, by density matrix. */
export function exactErrorOfLeaks(
  { state }: Protocol,
  { channels, dataQubits, detectors }: PreparedCircuit,
  check: FinalCheck,
): number {
  const [leaking, faultless] = [withRareLeaksAlone, withoutNoise].map(
    (change) =>
      deliveredBy(state, acceptedState(channels.map(change), dataQubits, detectors), check).logical_infidelity,
  );
  return (leaking - faultless) / RARER;
}

/** The summary with the logical error that single leaks give, and with leakage among its harmful sources if they give any. */
export function withLastingLeaks(summary: FaultSummary, error: number): FaultSummary {
  const others = (summary.harmful_sources ?? []).filter((source) => source !== 'leakage');
  return error > NO_ERROR
    ? { ...summary, leakage_infidelity: error, harmful_sources: [...others, 'leakage'] }
    : { ...summary, leakage_infidelity: 0, harmful_sources: others };
}

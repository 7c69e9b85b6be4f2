// A preparation's fault distance. A fault here is any Pauli on the qubits of one operation, or one misread bit, so the
// distance belongs to the circuit and not to a calibration.
import { type Channel, conditionalChannel, qubitsOfChannel } from '../../sim/channels.js';
import { type DistanceLimits, type FaultDistance, faultDistance } from '../../sim/faults/distance.js';
import { twirledGroups } from '../../sim/faults/twirled.js';
import type { EncodedState } from '../code/encoded-state.js';
import { type Prepared, withFinalCheck } from '../code/final-check.js';
import type { FinalCheck } from '../recipe.js';

/** Any chance will do, since faults are only counted. */
const CHANCE = 1e-4;

const anyPauliOn = (qubits: readonly number[]): Channel => ({
  kind: 'pauli',
  qubits,
  chances: new Array<number>(4 ** qubits.length).fill(CHANCE),
});

export function withFaults(channel: Channel): Channel[] {
  if (channel.kind === 'if') return [conditionalChannel(channel, (branch) => channel[branch].flatMap(withFaults))];
  const own = channel.kind === 'measure' ? { ...channel, flip0: CHANCE, flip1: CHANCE } : channel;
  return [own, anyPauliOn(qubitsOfChannel(channel))];
}

/** The one-qubit gates that another gate follows. A fault after one is a sum of that gate's own, so it adds nothing. */
function coveredByNextGate(channels: readonly Channel[]): Set<number> {
  const covered = new Set<number>();
  const open = new Map<number, number>();
  channels.forEach((channel, position) => {
    const qubits = qubitsOfChannel(channel);
    for (const qubit of qubits) {
      if (channel.kind === 'gate' && open.has(qubit)) covered.add(open.get(qubit)!);
      if (channel.kind === 'gate' && qubits.length === 1) open.set(qubit, position);
      else open.delete(qubit);
    }
  });
  return covered;
}

/**
 * The channels are noiseless. Those from `firstInSoftware` on are the frame, and have no faults. A fault on a data qubit at
 * the end has the position after the last.
 */
export function distanceOfPrepared(
  state: EncodedState,
  prepared: Prepared,
  firstInSoftware: number,
  check: FinalCheck,
  limits?: DistanceLimits,
): FaultDistance {
  const covered = coveredByNextGate(prepared.channels);
  const { channels, origins } = twirledGroups([
    ...prepared.channels.map((channel, position) =>
      position < firstInSoftware && !covered.has(position) ? withFaults(channel) : [channel],
    ),
    prepared.dataQubits.map((qubit) => anyPauliOn([qubit])),
  ]);
  const found = faultDistance(withFinalCheck(state, { ...prepared, channels }, check), limits);
  return { ...found, faults: found.faults.map((fault) => ({ ...fault, position: origins[fault.position] })) };
}

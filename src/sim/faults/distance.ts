// The fault distance: the fewest faults that give a kept, wrong shot.
import { qubitsOfChannel } from '../channels.js';
import type { DetectorCircuit } from '../detector-circuit.js';
import { FaultSimulator } from './fault-simulator.js';
import { type FaultPlace, mechanismsOf } from './mechanisms.js';
import { UndetectedSets } from './undetected.js';

export interface FaultDistance {
  /** 0 if the circuit errs with no fault. Null if no set of its faults makes it err, as where it has no noise. */
  distance: number | null;
  /** Whether the search stopped at its limit, so that the distance is at least this. */
  isLowerBound: boolean;
  /** One set that attains it, in the circuit's order; empty for a bound. */
  faults: (FaultPlace & { qubits: readonly number[] })[];
}

/** Of the shots kept with no fault: a smaller share of wrong ones is what angles typed to four digits leave. */
const ROUNDING = 1e-6;

/** For each order; some seconds. */
const DEFAULT_WORK = 4e9;
const MAX_ORDER = 30;

export interface DistanceLimits {
  workLimit?: number;
  maxOrder?: number;
}

/** It counts the faults to which the circuit's noise gives a chance. Sets of up to `maxOrder` are tried. */
export function faultDistance(
  circuit: DetectorCircuit,
  { workLimit = DEFAULT_WORK, maxOrder = MAX_ORDER }: DistanceLimits = {},
): FaultDistance {
  const simulator = new FaultSimulator(circuit);
  const { kept, wrong } = simulator.faultless;
  if (wrong > ROUNDING * kept) return { distance: 0, isLowerBound: false, faults: [] };
  const mechanisms = mechanismsOf(simulator);
  const sets = new UndetectedSets(simulator, mechanisms);
  const isJudged = circuit.observables.length > 0 || circuit.output !== undefined;
  for (let order = 1; isJudged && order <= mechanisms.length; order++) {
    const faults: FaultDistance['faults'] = [];
    const isComplete =
      order <= maxOrder &&
      sets.forEach(order, order === 1 ? Infinity : workLimit, (chosen, outcome) => {
        if (outcome.wrong - wrong <= ROUNDING * kept) return false;
        for (const index of chosen) {
          const { position, pauli } = mechanisms[index].faults.reduce((a, b) => (b.weight > a.weight ? b : a));
          faults.push({ position, pauli, qubits: qubitsOfChannel(circuit.channels[position]) });
        }
        return true;
      });
    faults.sort((a, b) => a.position - b.position);
    if (!isComplete) return { distance: order, isLowerBound: faults.length === 0, faults };
  }
  return { distance: null, isLowerBound: false, faults: [] };
}

// One search for a better circuit: from a recipe's circuit, to a new one in the device's own gates.
import type { Device } from '../devices/device.js';
import type { FrozenCircuit } from '../experiment/frozen-files.js';
import type { Protocol } from '../experiment/protocol.js';
import { AnnealingRun, type CircuitSearch } from './run.js';

export type { CircuitSearch };

/** A whole run at once. */
export function improveCircuit(protocol: Protocol, search: CircuitSearch, device: Device): FrozenCircuit | null {
  const run = new AnnealingRun(protocol, search, device);
  while (!run.isDone) run.advance();
  return run.result();
}

import { type Remote, wrap } from 'comlink';
import type { Simulator } from './worker.js';
import SimulatorWorker from './worker.js?worker&inline';

let remote: Remote<Simulator> | undefined;

/** The simulator's thread, started on first use. */
export function simulator(): Remote<Simulator> {
  return (remote ??= wrap<Simulator>(new SimulatorWorker()));
}

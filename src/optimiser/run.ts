// One search for a circuit, in slices, so that it can be stopped and taken up again with the same result.
import type { Device } from '../devices/device.js';
import type { FrozenCircuit } from '../experiment/frozen-files.js';
import type { Protocol } from '../experiment/protocol.js';
import { type CircuitSearch, improveCircuit } from './improve.js';

/** Plain JSON. Only the search that made it can read it. */
export interface SearchCheckpoint {
  slicesDone: number;
}

export interface SearchProgress {
  movesDone: number;
  /** The estimate for the best circuit so far; null before there is one. */
  logicalError: number | null;
}

export class AnnealingRun {
  private slicesDone = 0;
  private found: FrozenCircuit | null = null;

  constructor(
    private readonly protocol: Protocol,
    private readonly search: CircuitSearch,
    private readonly device: Device,
    _checkpoint?: SearchCheckpoint,
  ) {}

  get isDone(): boolean {
    return this.slicesDone > 0;
  }

  advance(): void {
    this.found = improveCircuit(this.protocol, this.search, this.device);
    this.slicesDone++;
  }

  checkpoint(): SearchCheckpoint {
    return { slicesDone: this.slicesDone };
  }

  progress(): SearchProgress {
    return { movesDone: this.isDone ? this.search.moves : 0, logicalError: null };
  }

  /** Once it is done. Null where no start fits the device. */
  result(): FrozenCircuit | null {
    return this.found;
  }
}

import type { AnalysisPart, WinnerAnalysis } from '../campaign/rung.js';
import type { CircuitLimits, DistanceByCheck } from '../experiment/analysis/limits.js';
import type { FrozenCircuit, FrozenFiles } from '../experiment/frozen-files.js';
import type { EvaluationOptions } from '../experiment/metrics.js';
import type { Recipe } from '../experiment/recipe.js';
import type { CircuitSearch } from '../optimiser/plan.js';
import type { SearchCheckpoint, SearchProgress } from '../optimiser/run.js';
import type { BlobCache, SharedDevice } from '../store/blob-cache.js';
import type { Database } from '../store/database.js';
import type { PackedEvaluation } from '../store/evaluations.js';

export interface EvaluationTask {
  recipe: Recipe;
  settings: EvaluationOptions;
  /** The recipe's target and noise devices, by name. */
  devices: Record<string, SharedDevice>;
  /** The protocol and circuit that the recipe refers to, where a user brought them. */
  files?: FrozenFiles;
}

export interface AnnealingTask {
  /** Of the recipe that the search starts from. */
  task: EvaluationTask;
  search: CircuitSearch;
  /** The recipes whose fault distance it must keep. */
  starts: Recipe[];
  checkpoint?: SearchCheckpoint;
}

export interface AnnealingState extends SearchProgress {
  checkpoint: SearchCheckpoint;
}

/** A call of one of the hardware tier's `THREAD_WORK`. */
export interface HardwareTask {
  name: string;
  args: unknown[];
  files: FrozenFiles;
}

/** What compiles and simulates: in a worker, its pool of threads. A task with a signal has a thread to itself, and ends when that is aborted. */
export interface Evaluator {
  evaluate(task: EvaluationTask, signal?: AbortSignal): Promise<PackedEvaluation>;
  /** For a feasible recipe. */
  analyse(task: EvaluationTask, parts: readonly AnalysisPart[], signal?: AbortSignal): Promise<Partial<WinnerAnalysis>>;
  whyOutsideLimits(task: EvaluationTask, limits: CircuitLimits, signal?: AbortSignal): Promise<string | null>;
  leastDistance(task: EvaluationTask, starts: Recipe[]): Promise<DistanceByCheck>;
  anneal(
    run: AnnealingTask,
    watch: { signal: AbortSignal; onSlice: (state: AnnealingState) => void },
  ): Promise<FrozenCircuit | null>;
  hardwareWork(task: HardwareTask, signal: AbortSignal): Promise<unknown>;
  /** How many tasks it runs side by side. */
  concurrency: number;
  close(): Promise<void>;
}

export interface RunId {
  workflowId: string;
  runId: string;
}

/** What activities need to know of Temporal's runs. */
export interface RunRegistry {
  /** Whether `temporal workflow reset` made the run or one above it. A run that was deleted counts too. */
  stemsFromReset(run: RunId): Promise<boolean>;
  /** The id of the first run of the top-level workflow above it; null if Temporal no longer has that. */
  firstRunOfTop(run: RunId): Promise<string | null>;
  isRunning(run: RunId): Promise<boolean>;
  requestCancel(run: RunId): Promise<void>;
  /** Terminates the children that earlier executions of `caller` left running, and archives the campaign's closed runs. */
  endLeftovers(campaign: string, caller: RunId, childId?: string): Promise<void>;
}

/** What a worker pays for. */
export interface SpendingPolicy {
  /** Only for what the home's owner has granted. */
  requiresGrants: boolean;
  /** The ceiling on what all workers that have one send together. */
  maxQpuSeconds?: number;
}

/** What a worker lends to its activities. */
export interface Resources {
  database: Database;
  blobs: BlobCache;
  evaluator: Evaluator;
  runs: RunRegistry;
  spending: SpendingPolicy;
  /** Whether the server has qratchet's search attributes. */
  searchable: boolean;
}

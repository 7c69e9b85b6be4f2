// The library under its released names and types. These spell out the fields, metrics and circuits of the T state,
// which the rest of the program knows only as data. No other file outside src/protocols/ may name them.
import type { WorkflowInput } from '../../campaign/input.js';
import type { ProposalReceipt } from '../../campaign/proposal.js';
import type { RungResult as AnyRungResult, Winner, WinnerAnalysis } from '../../campaign/rung.js';
import type { Status as AnyStatus } from '../../campaign/status.js';
import type { Circuit } from '../../circuit/circuit.js';
import { InputError } from '../../common/errors.js';
import { loadConfig as loadAnyConfig } from '../../config/files/rung-files.js';
import type { BareQubit } from '../../experiment/analysis/bare-qubit.js';
import type { CircuitDetails, CommonMetrics, EvaluationDetails } from '../../experiment/metrics.js';
import type { CommonFields, OptionalFields } from '../../experiment/recipe.js';
import type { TStateMetrics, T_SETTINGS } from '../../protocols/t-422/index.js';
import type { TStateFields } from '../../protocols/t-422/preparation.js';
import type { ParetoFront, ParetoPoint } from '../../ratchet/front.js';
import type { RungConfig as AnyRungConfig } from '../../ratchet/rung/config.js';
import type { CommonQualityTerm } from '../../ratchet/scores/score.js';
import type { CampaignClient as AnyCampaignClient } from './campaigns.js';
import { compileCircuits, evaluateExactly } from './simulation.js';

/** `Base` with some properties replaced. */
type With<Base, Replaced> = Omit<Base, keyof Replaced> & Replaced;

export type JobInput = WorkflowInput;

export type Recipe = TStateFields & CommonFields & Partial<OptionalFields> & { protocol?: string };
export type Metrics = CommonMetrics & TStateMetrics;

type CircuitName = 'acceptance' | keyof typeof T_SETTINGS;
type Dimensions = { [Field in keyof Recipe]?: Recipe[Field][] };
type QualityWeights = Record<CommonQualityTerm | 'spectator_alignment', number>;

export type Evaluation =
  | {
      feasible: true;
      metrics: Metrics;
      standard_errors: Partial<Record<Exclude<keyof Metrics, 'dominant_failure_mode'>, number>>;
      details: With<EvaluationDetails, { circuits: Record<CircuitName, CircuitDetails> }>;
    }
  | { feasible: false; reason: string };

export interface CompiledCircuits {
  /** The physical qubits that the data and then the ancillas start on. */
  placement: number[];
  circuits: Record<CircuitName, Circuit>;
}

export type RungConfig = With<
  AnyRungConfig,
  {
    bootstrap_incumbent: Recipe;
    search_space: With<AnyRungConfig['search_space'], { dimensions: Dimensions }>;
    score: With<AnyRungConfig['score'], { cheap_quality: QualityWeights; expensive_quality: QualityWeights }>;
  }
>;

type Analysis = With<
  WinnerAnalysis,
  {
    bare_qubit: BareQubit & { witness_qubit: number; witness: number };
    front: With<ParetoFront, { recipes: With<ParetoPoint, { changes: Partial<Recipe> }>[] }>;
  }
>;

export type RungResult = With<
  AnyRungResult,
  {
    narrowed_dimensions: Dimensions;
    winner: With<Winner, { spec: Recipe; metrics: Metrics; analysis: Analysis | null }>;
  }
>;

type Status = With<AnyStatus, { incumbent: With<NonNullable<AnyStatus['incumbent']>, { spec: Recipe }> | null }>;

/** Starts and steers ratchets, on the same servers that the command line uses. */
export interface CampaignClient extends Omit<AnyCampaignClient, 'result' | 'status' | 'list' | 'propose'> {
  /** Waits for a ratchet to end. */
  result(campaign: string): Promise<RungResult[]>;
  status(campaign: string): Promise<Status>;
  list(): Promise<Status[]>;
  propose(campaign: string, changes: Partial<Recipe>): Promise<With<ProposalReceipt, { changes: Partial<Recipe> }>>;
}

/** The circuits of a recipe in its target's gates. Fields left out have their defaults. Throws InfeasibleError. */
export function compile(fields: Partial<Recipe> = {}, options: { seed?: number } = {}): CompiledCircuits {
  return compileCircuits(fields, options) as CompiledCircuits;
}

/** A recipe's exact metrics, as `run-experiment` reports them, or why it is infeasible. */
export function evaluate(fields: Partial<Recipe> = {}, options: { seed?: number } = {}): Evaluation {
  return evaluateExactly(fields, options) as Evaluation;
}

/** A rung file, or a shipped rung where no file has that name, with `--set` changes. */
export function loadConfig(fileOrShippedName: string, sets: readonly string[] = []): RungConfig {
  if (typeof fileOrShippedName !== 'string' || !Array.isArray(sets)) {
    throw new InputError("loadConfig takes a name and a list of changes, as in loadConfig('rung1', ['shots=100']).");
  }
  return loadAnyConfig(fileOrShippedName, sets) as unknown as RungConfig;
}

/** With `worker: false`, campaigns move only while some other worker is up. */
export async function connect({ worker = true } = {}): Promise<CampaignClient> {
  // Loaded here, so that a program which only simulates never loads Temporal's client.
  const { openClient } = await import('./campaigns.js');
  return (await openClient(worker)) as unknown as CampaignClient;
}

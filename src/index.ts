// qratchet as a library. What is exported here keeps working in every later release; docs/commands.md describes it.
export { InfeasibleError, InputError } from './common/errors.js';
export { Random } from './common/random.js';

export type { Device } from './devices/device.js';
export { SHIPPED_DEVICES } from './devices/shipped.js';

export type { Circuit, Operation, Outcomes } from './circuit/circuit.js';
export type { NoiseModel } from './sim/noise.js';
export { loadDevice, parseQasm, sampleCounts, toQasm, simulate } from './client/library/simulation.js';

export type {
  CampaignClient,
  CompiledCircuits,
  Evaluation,
  JobInput,
  Metrics,
  Recipe,
  RungConfig,
  RungResult,
} from './client/library/released.js';
export { compile, connect, evaluate, loadConfig } from './client/library/released.js';

export type { CompiledCircuit } from './client/circuits/compile.js';
export type { JudgedPreparation } from './client/preparations/evaluate.js';
export type { ScoredCounts } from './client/preparations/score.js';
export type { JudgedStim } from './experiment/stim-file/judge.js';
export { compileQasm, evaluateCircuit, saveCircuits, score } from './client/library/preparations.js';

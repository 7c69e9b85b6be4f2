// The files of the original's store, as far as an import reads them.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { mapValues } from '../../common/collections.js';
import { InputError, messageOf } from '../../common/errors.js';
import { validated } from '../../common/validation.js';
import { readTextFile } from '../../config/files/text.js';
import { DEFAULT_PROTOCOL } from '../../protocols/index.js';

const optionalNumber = z.number().nullable().default(null);
const lines = z.array(z.string()).default([]);
/** Python also writes a time with a space for the T, and an offset with no colon. */
const time = z
  .string()
  .transform((text) => text.replace(' ', 'T').replace(/([+-]\d\d)(\d\d)$/, '$1:$2'))
  .pipe(z.iso.datetime({ offset: true }));
/** It becomes a file name on export. */
const experimentId = z.string().regex(/^\w[\w.-]{0,199}$/);

const tierResult = z.object({
  score: z.number(),
  quality_estimate: z.number(),
  notes: lines,
  metrics: z.object({
    acceptance_rate: z.number(),
    // The original's one experiment is the default protocol.
    ...mapValues(DEFAULT_PROTOCOL.metrics, () => z.number()),
    logical_magic_witness: z.number(),
    ideal_encoded_fidelity: optionalNumber,
    noisy_encoded_fidelity: optionalNumber,
    state_fidelity: optionalNumber,
    codespace_rate: z.number(),
    logical_infidelity: optionalNumber,
    stability_score: z.number(),
    two_qubit_count: z.number(),
    runtime_estimate: z.number(),
    depth: z.number(),
    shot_count: z.number(),
    queue_cost_proxy: z.number(),
    // The original does not time its circuits.
    preparation_seconds: z.number().default(0),
    dominant_failure_mode: z.string(),
    total_cost: z.number(),
    extra: z.object({ factory_metrics: z.record(z.string(), z.number()).default({}) }).prefault({}),
  }),
});

const experiment = z.object({
  experiment_id: experimentId,
  role: z.string(),
  spec: z.record(z.string(), z.unknown()),
  parent_incumbent_id: z.string().nullable().default(null),
  mutation_note: z.string().default(''),
  cheap_result: tierResult.nullable(),
  expensive_result: tierResult.nullable().default(null),
  infeasible_reason: z.string().nullable().default(null),
  became_incumbent: z.boolean().default(false),
  created_at: time,
});

const step = z.object({
  step_index: z.int().min(1).max(1e6),
  incumbent_before_id: experimentId,
  challengers_tested: z.array(experimentId),
  infeasible_challengers: z.array(experimentId).default([]),
  promoted_challengers: z.array(experimentId),
  winner_id: experimentId,
  winning_margin: z.number(),
  cheap_tier_justification: z.string(),
  expensive_tier_result: z.string(),
  distilled_lesson: z.string(),
  verdicts: z.record(z.string(), z.string()).default({}),
  created_at: time,
});

const lesson = z.object({
  name: z.string(),
  objective: z.string(),
  narrative: z.string(),
  what_helped: lines,
  what_hurt: lines,
  what_seems_invariant: lines,
  what_seems_hardware_specific: lines,
  what_should_be_tested_next: lines,
  what_should_be_promoted_to_next_rung: lines,
  what_should_be_discarded: lines,
  created_at: time,
});

const scalar = z.union([z.string(), z.number(), z.null(), z.array(z.number())]);
const feedback = z.object({
  rules: z.array(
    z.object({
      dimension: z.string(),
      action: z.enum(['prefer', 'avoid', 'fix']),
      value: z.union([scalar, z.tuple([scalar, scalar])]),
      confidence: z.number(),
      reason: z.string(),
    }),
  ),
  narrowed_dimensions: z.record(z.string(), z.array(scalar)),
});

export type OriginalTier = z.infer<typeof tierResult>;
export type OriginalExperiment = z.infer<typeof experiment>;

export interface OriginalRung {
  folder: string;
  rung: number;
  /** In the order that they were made. */
  experiments: OriginalExperiment[];
  steps: z.infer<typeof step>[];
  incumbentId?: string;
  lesson?: z.infer<typeof lesson>;
  feedback?: z.infer<typeof feedback>;
  propagated?: Record<string, unknown>;
}

function read<Schema extends z.ZodType>(path: string, schema: Schema): z.infer<Schema> {
  const text = readTextFile(path);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new InputError(`${path}: not JSON (${messageOf(error)}). Fix or remove the file.`);
  }
  return validated(
    schema,
    json,
    ({ text }) => new InputError(`${path}: ${text} Fix or remove the file.`),
  ) as z.infer<Schema>;
}

function readRung(folder: string, rung: number): OriginalRung {
  const optional = <Schema extends z.ZodType>(name: string, schema: Schema): z.infer<Schema> | undefined =>
    existsSync(join(folder, name)) ? read(join(folder, name), schema) : undefined;
  const every = <Schema extends z.ZodType>(name: string, schema: Schema): z.infer<Schema>[] =>
    (existsSync(join(folder, name)) ? readdirSync(join(folder, name)).sort() : [])
      .filter((file) => /^[^.].*\.json$/.test(file))
      .map((file) => read(join(folder, name, file), schema));
  return {
    folder,
    rung,
    experiments: every('experiments', experiment).sort((a, b) => Date.parse(a.created_at) - Date.parse(b.created_at)),
    steps: every('ratchet_steps', step).sort((a, b) => a.step_index - b.step_index),
    incumbentId: optional('incumbent.json', z.object({ experiment_id: experimentId }))?.experiment_id,
    lesson: optional('lesson.json', lesson),
    feedback: optional('lesson_feedback.json', feedback),
    propagated: optional('propagated_spec.json', experiment.shape.spec),
  };
}

/** A copied file or folder would count twice, and one of the two would be lost without a word. */
function refuseCopies(rungs: OriginalRung[]): void {
  const seen = new Set<string>();
  for (const { folder, rung, experiments, steps } of rungs) {
    const names = [
      `rung ${rung}`,
      ...experiments.map(({ experiment_id }) => `the experiment ${experiment_id}`),
      ...steps.map(({ step_index }) => `step ${step_index} of rung ${rung}`),
    ];
    for (const name of names) {
      if (seen.has(name)) throw new InputError(`${folder}: the store holds ${name} twice. Remove the copy.`);
      seen.add(name);
    }
  }
}

/** The rungs of a store that have experiments, by number. */
export function readOriginalFiles(folder: string): OriginalRung[] {
  let names: string[];
  try {
    names = readdirSync(folder);
  } catch (error) {
    throw new InputError(`${folder}: cannot read this folder (${messageOf(error)}).`);
  }
  const rungs = names
    .filter((name) => /^rung_\d{1,6}$/.test(name))
    .map((name) => readRung(join(folder, name), Number(name.slice('rung_'.length))))
    .filter(({ experiments }) => experiments.length > 0);
  refuseCopies(rungs);
  if (rungs.length > 0) return rungs.sort((a, b) => a.rung - b.rung);
  throw new InputError(`${folder} holds no experiments. Name the folder that holds rung_1, rung_2 and so on.`);
}

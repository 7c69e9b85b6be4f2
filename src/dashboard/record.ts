// A campaign's whole record, in the form that its views draw.
import type { RecordedTrial } from '../campaign/rung.js';
import { hashOf } from '../common/hash.js';
import { protocolOf } from '../protocols/index.js';
import { nonDominated } from '../ratchet/front.js';
import type { StepRecord } from '../ratchet/trial.js';
import {
  type StoredRung,
  findTrial,
  readConfirmations,
  readExecutions,
  readRungs,
  readSteps,
  readWarnings,
} from '../store/queries.js';
import { readCampaignAnswer } from './answer.js';
import { type RowReader, outcomeOf, outcomesIn } from './rows.js';
import type { CampaignRecord, ExperimentRow, LessonView, RungView } from './views.js';

const MOST_RULES = 24;
/** A field with more values shows this many of its best and of its worst. */
const VALUES_AT_EACH_END = 4;

function lessonOf({ result, effects }: StoredRung): LessonView | null {
  if (!result) return null;
  const { rung, name, objective, narrative, ...parts } = result.lesson;
  const fields = effects?.fields.map((field) => ({
    ...field,
    value_count: field.values.length,
    values: field.values
      .filter((_, place, { length }) => place < VALUES_AT_EACH_END || place >= length - VALUES_AT_EACH_END)
      .map((value) => ({ ...value, always_beat: [] })),
  }));
  return {
    parts,
    rules: result.feedback_rules.toSorted((a, b) => b.confidence - a.confidence).slice(0, MOST_RULES),
    rule_count: result.feedback_rules.length,
    effects: effects && { scale: effects.scale, fields: fields! },
  };
}

/** Unlike a result's `front`, this is whole, and is there while the rung runs. */
function frontIdsOf(rows: readonly ExperimentRow[]): string[] {
  const points = rows.flatMap(({ id, logical_infidelity, yield: kept }) =>
    logical_infidelity === null || kept === null ? [] : { id, logical_infidelity, yield: kept },
  );
  return nonDominated(points).map(({ id }) => id);
}

function rungViewOf(
  stored: StoredRung,
  steps: StepRecord[],
  rows: ExperimentRow[],
  incumbent: RecordedTrial,
): RungView {
  const { plan, progress, result } = stored;
  const { rung, name, objective, score } = plan.config;
  const own = rows.filter((row) => row.rung === rung && row.position !== null);
  const views = steps.map(({ step_index, winner_id, incumbent_before_id, distilled_lesson }) => ({
    step_index,
    winner_id,
    took_over: winner_id !== incumbent_before_id,
    distilled_lesson,
  }));
  const protocol = protocolOf(incumbent.spec);
  const analysis = result?.winner.analysis;
  const first = steps.at(0)?.incumbent_before_id ?? progress.incumbent_id;
  return {
    rung,
    name,
    objective,
    score_key: hashOf([score, plan.backends, ...(incumbent.imported ? [plan.campaign] : [])]).slice(0, 12),
    score_name: incumbent.imported ? null : score.name,
    protocol: protocol.name,
    magic_bound: protocol.state.magicBound,
    bare: analysis?.bare_qubit
      ? {
          device: analysis.device,
          infidelity: analysis.bare_qubit.infidelity,
          checked_infidelity: analysis.bare_qubit.checked_infidelity,
        }
      : null,
    lead: analysis?.lead,
    experiment_count: own.length,
    step_count: steps.length,
    steps: views,
    incumbent_ids: [first, ...views.filter(({ took_over }) => took_over).map(({ winner_id }) => winner_id)],
    incumbent,
    front_ids: frontIdsOf(own),
    ended_by: result?.ended_by ?? null,
    lesson: lessonOf(stored),
  };
}

/** Empty for a campaign that no worker has opened yet. */
export async function readCampaignRecord(reader: RowReader, campaign: string): Promise<CampaignRecord> {
  const { database } = reader;
  // Steps are read before trials, so that a live campaign's steps name no trial that is missing.
  const stored = await readRungs(database, campaign);
  const steps = await Promise.all(stored.map(({ plan }) => readSteps(database, campaign, plan.config.rung)));
  const decided = outcomesIn(steps.flat());
  const experiments = (await reader.readRows(campaign)).map((row) => ({ ...row, outcome: outcomeOf(row, decided) }));
  const rungs: RungView[] = [];
  for (const [index, each] of stored.entries()) {
    const incumbent = await findTrial(database, campaign, steps[index].at(-1)?.winner_id ?? each.progress.incumbent_id);
    if (!incumbent)
      throw new Error(`The database lacks the incumbent of rung ${each.plan.config.rung}. Run "qratchet rebuild".`);
    rungs.push(rungViewOf(each, steps[index], experiments, incumbent));
  }
  return {
    campaign,
    seed: (await readExecutions(database, campaign)).at(0)?.execution.seed ?? null,
    warnings: await readWarnings(database, campaign),
    ...(await readCampaignAnswer(database, campaign, stored)),
    confirmations: await readConfirmations(database, campaign),
    rungs,
    experiment_count: experiments.length,
    noiseless_count: experiments.filter(({ noiseless }) => noiseless).length,
    experiments,
  };
}

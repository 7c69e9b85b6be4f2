// A campaign's answer: the best state that it has made so far, and what that is worth.
import { bestState, describeBetterLoser } from '../campaign/answer.js';
import { describeFaultDistance, describeFaultTolerance, describeLostDistance } from '../campaign/faults.js';
import { STORED_WITHOUT_LEAD, describeRange, describeShotsToBeatBare, heraldedOf } from '../campaign/lead.js';
import { describeFinalChecks } from '../campaign/method.js';
import { type FrozenPlan, type Incumbent, type RungResult, isNoiseless } from '../campaign/rung.js';
import { listCampaigns } from '../client/status.js';
import type { Device } from '../devices/device.js';
import { witnessVerdict } from '../experiment/measurement/magic-test.js';
import { frozenFilesIn } from '../experiment/frozen-files.js';
import { yieldOf } from '../experiment/metrics.js';
import { type Recipe, noiseBackendOf } from '../experiment/recipe.js';
import { logicalKet, protocolTitle, withoutHash } from '../protocols/describe.js';
import { protocolOf } from '../protocols/index.js';
import { recipeCaveats } from '../ratchet/lessons/caveats.js';
import { transferVariants, worstBackendIndex } from '../ratchet/transfer.js';
import { isScored } from '../ratchet/trial.js';
import type { Services } from '../runtime/services.js';
import { getBlob } from '../store/blobs.js';
import type { Queryable } from '../store/database.js';
import { readPlanOfTrial } from '../store/overview.js';
import { type StoredRung, findTrial, readRungs, readTrials } from '../store/queries.js';
import type { AnswerView, CampaignRecord, ListedCampaign } from './views.js';

/** A trial that could be the answer. `result` is null until its rung has ended, and outside a search. */
interface Contender {
  trial: Incumbent;
  plan: FrozenPlan;
  result: RungResult | null;
}

/** The recipe as it ran on the device that set its score. */
function scoredRecipe({ trial, plan }: Contender): Recipe {
  return transferVariants(trial.spec, plan.backends)[worstBackendIndex(plan.backends, trial.cheap)];
}

function notesOn({ plan, result }: Contender): string[] {
  const analysis = result?.winner.analysis;
  if (!analysis) return [];
  return [
    ...(heraldedOf(analysis) ? [] : [STORED_WITHOUT_LEAD]),
    ...describeRange(analysis),
    ...describeFinalChecks(analysis),
    describeFaultTolerance(analysis),
    ...describeFaultDistance(analysis).slice(0, 1),
    ...describeLostDistance(analysis),
    ...describeShotsToBeatBare(analysis),
    ...describeBetterLoser(result.winner, plan.config.score.name),
  ];
}

function answerFrom(contender: Contender): AnswerView {
  const { trial, plan, result } = contender;
  const { cheap, expensive, spec } = trial;
  const protocol = protocolOf(spec);
  const analysis = result?.winner.analysis;
  return {
    experiment_id: trial.experiment_id,
    rung: trial.position === null ? null : trial.rung,
    is_final: result !== null || trial.position === null,
    protocol: { name: withoutHash(protocol.name), title: protocolTitle(protocol), ket: logicalKet(protocol) },
    device: analysis?.device ?? noiseBackendOf(scoredRecipe(contender)),
    noise_model: spec.noise_model,
    noiseless: isNoiseless(trial),
    score: cheap.score,
    score_name: trial.imported ? null : plan.config.score.name,
    logical_infidelity:
      analysis?.delivered?.logical_infidelity ??
      analysis?.error_budget.logical_infidelity.total ??
      cheap.metrics.logical_infidelity,
    is_drifted: !analysis && plan.config.tier_policy.calibration_drift > 0,
    yield: analysis?.delivered?.yield ?? yieldOf(cheap.metrics),
    witness: witnessVerdict(protocol, cheap),
    bare_qubit: analysis?.bare_qubit,
    ...(analysis && heraldedOf(analysis) && { lead: analysis.lead, heralded: analysis.heralded }),
    hardware: expensive?.run
      ? {
          backend: expensive.run.backend,
          simulated: expensive.run.simulated,
          witness: witnessVerdict(protocol, expensive),
        }
      : null,
    notes: notesOn(contender),
    caveats: result?.summary?.caveats ?? recipeCaveats(spec, cheap.metrics),
  };
}

/** Each rung's incumbent; or, in a campaign with no rung, every experiment. */
async function readContenders(database: Queryable, campaign: string, rungs: StoredRung[]): Promise<Contender[]> {
  const contenders: Contender[] = [];
  for (const { plan, progress, result } of rungs) {
    const trial = await findTrial(database, campaign, progress.incumbent_id);
    if (trial && isScored(trial)) contenders.push({ trial, plan, result });
  }
  if (rungs.length > 0) return contenders;
  for (const trial of (await readTrials(database, campaign)).filter(isScored)) {
    const plan = await readPlanOfTrial(database, campaign, trial.experiment_id);
    if (plan) contenders.push({ trial, plan, result: null });
  }
  return contenders;
}

async function findBest(database: Queryable, campaign: string, rungs: StoredRung[]): Promise<Contender | null> {
  const contenders = await readContenders(database, campaign, rungs);
  if (contenders.length === 0) return null;
  return bestState(contenders, (contender) => {
    const answer = answerFrom(contender);
    return { ...answer, ...answer.heralded };
  });
}

export async function readCampaignAnswer(
  database: Queryable,
  campaign: string,
  rungs: StoredRung[],
): Promise<Pick<CampaignRecord, 'answer' | 'bare_question'>> {
  const best = await findBest(database, campaign, rungs);
  if (!best) return { answer: null, bare_question: null };
  const answer = answerFrom(best);
  if (answer.bare_qubit !== undefined || best.trial.imported) return { answer, bare_question: null };
  const recipe = scoredRecipe(best);
  const device = await getBlob<Device>(database, best.plan.calibrations[noiseBackendOf(recipe)]);
  return { answer, bare_question: { recipe, device, files: frozenFilesIn(recipe) } };
}

/** Every campaign with its answer, the newest first. */
export async function listAnswers(services: Services): Promise<ListedCampaign[]> {
  const listed: ListedCampaign[] = [];
  for (const summary of await listCampaigns(services)) {
    const rungs = await readRungs(services.database, summary.campaign);
    const best = await findBest(services.database, summary.campaign, rungs);
    listed.push({ ...summary, answer: best && answerFrom(best) });
  }
  return listed;
}

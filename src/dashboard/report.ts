// What goes into a report. A huge campaign is thinned, and the report says how.
import type { RecordedTrial } from '../campaign/rung.js';
import { readCampaignStatus } from '../client/status.js';
import { findExecution } from '../client/steer.js';
import { counted } from '../common/format.js';
import type { Services } from '../runtime/services.js';
import type { Queryable } from '../store/database.js';
import { readTrials } from '../store/queries.js';
import { readDevices, readExperiment, readExperimentFiles } from './experiment.js';
import { readCampaignRecord } from './record.js';
import { RowReader } from './rows.js';
import type { CampaignRecord, ExperimentRow, Report, RungView } from './views.js';

export interface ReportLimits {
  rows: number;
  /** Of each rung. */
  steps: number;
  /** Characters of circuits, outcomes and calibrations. */
  details: number;
}

const LIMITS: ReportLimits = { rows: 3000, steps: 100, details: 4_000_000 };

/** At most `count` items, evenly spaced. */
function spread<T>(items: readonly T[], count: number): T[] {
  const length = Math.max(0, Math.min(count, items.length));
  return Array.from({ length }, (_, place) => items[Math.floor((place * items.length) / length)]);
}

/** The rows that the charts' lines pass through, and an even sample of the others. */
function thinnedRows({ rungs, experiments }: CampaignRecord, most: number): ExperimentRow[] {
  const kept = new Set(rungs.flatMap(({ incumbent_ids, front_ids }) => [...incumbent_ids, ...front_ids]));
  const others = experiments.filter(({ id }) => !kept.has(id));
  for (const { id } of spread(others, most - kept.size)) kept.add(id);
  return experiments.filter(({ id }) => kept.has(id));
}

function thinnedSteps(rung: RungView, most: number): RungView {
  if (rung.steps.length <= most) return rung;
  return { ...rung, steps: rung.steps.filter(({ took_over }) => took_over).slice(-most) };
}

/** Winners always; then earlier incumbents, and the others by their score within their rung, while there is room. */
async function readDetails(
  database: Queryable,
  { campaign, rungs, experiments, answer }: CampaignRecord,
  room: number,
): Promise<Pick<Report, 'details' | 'devices' | 'files'>> {
  const winners = [...rungs.map(({ incumbent }) => incumbent.experiment_id), ...(answer ? [answer.experiment_id] : [])];
  const best = new Map(rungs.map(({ rung, incumbent }) => [rung, incumbent.cheap?.score]));
  const relativeScore = ({ score, rung }: ExperimentRow): number => (score ?? 0) / (best.get(rung) || 1);
  const others = experiments.toSorted((a, b) => relativeScore(b) - relativeScore(a)).map(({ id }) => id);
  const found: Pick<Report, 'details' | 'devices' | 'files'> = { details: [], devices: {}, files: {} };
  let trials: Promise<RecordedTrial[]> | undefined;
  let used = 0;
  for (const id of new Set([...winners, ...rungs.flatMap(({ incumbent_ids }) => incumbent_ids), ...others])) {
    const experiment = await readExperiment(database, campaign, id, () => (trials ??= readTrials(database, campaign)));
    const devices = await readDevices(database, experiment, found.devices);
    used += JSON.stringify([experiment, devices]).length;
    if (used > room && !winners.includes(id)) break;
    found.details.push(experiment);
    if (winners.includes(id) && experiment.runs.length > 0)
      found.files[id] = await readExperimentFiles(database, campaign, id);
    Object.assign(found.devices, devices);
  }
  return found;
}

function omissionsOf({ experiments, experiment_count, rungs }: CampaignRecord, detailed: number): string[] {
  const all = counted(experiment_count, 'experiment');
  const rows = `The table and the charts hold ${experiments.length} of ${all}: every incumbent, every point on a Pareto front, and an even sample of the others.`;
  const details = `Circuits and outcomes are here for ${detailed} of ${all}: the winners first, then earlier incumbents, then the best of the others.`;
  return [
    ...(experiments.length < experiment_count ? [rows] : []),
    ...(detailed < experiment_count ? [details] : []),
    ...rungs
      .filter(({ steps, step_count }) => steps.length < step_count)
      .map(
        ({ rung, steps, step_count }) =>
          `Rung ${rung} lists ${steps.length} of its ${step_count} steps: the latest in which the incumbent changed.`,
      ),
  ];
}

export async function buildReport(
  services: Services,
  campaign: string,
  compareWith?: string,
  limits = LIMITS,
): Promise<Report> {
  const { has_worker, ...summary } = await readCampaignStatus(services, campaign, false);
  const reader = new RowReader(services.database);
  const thinned = async (id: string, rows: number, steps: number): Promise<CampaignRecord> => {
    const whole = await readCampaignRecord(reader, id);
    const rungs = whole.rungs.map((rung) => thinnedSteps(rung, steps));
    return { ...whole, rungs, experiments: thinnedRows(whole, rows) };
  };
  if (compareWith !== undefined) await findExecution(services, compareWith);
  const record = await thinned(campaign, limits.rows, limits.steps);
  const { details, devices, files } = await readDetails(services.database, record, limits.details);
  return {
    written_at: new Date().toISOString(),
    summary,
    record,
    compared: compareWith === undefined ? null : await thinned(compareWith, 0, limits.steps),
    details,
    devices,
    files,
    omissions: omissionsOf(record, details.length),
  };
}

// A campaign's experiments, one to a line, for spreadsheets and scripts.
import { stringify } from 'csv-stringify/sync';
import { type RecordedTrial, isNoiseless } from '../../campaign/rung.js';
import type { Queryable } from '../database.js';
import { readRungs, readSteps, readTrials } from '../queries.js';

type Line = Record<string, unknown> & { spec: object; metrics: object | null; expensive_metrics: object | null };

function lineOf(campaign: string, trial: RecordedTrial, verdict: string | null, isWinner: boolean): Line {
  const { experiment_id, rung, step, role, origin, parent_id, mutation, cheap, expensive } = trial;
  return {
    campaign,
    experiment_id,
    rung,
    step,
    role,
    origin,
    parent_id,
    mutation,
    cheap_score: cheap?.score ?? null,
    standard_error: cheap?.standard_error ?? null,
    expensive_score: expensive?.score ?? null,
    expensive_backend: expensive?.run?.backend ?? null,
    expensive_simulated: expensive?.run?.simulated ?? null,
    is_winner: isWinner,
    verdict,
    infeasible_reason: trial.infeasible_reason,
    noiseless: isNoiseless(trial),
    imported: trial.imported !== undefined,
    code_version: trial.code_version,
    circuit_hash: trial.circuit_hash ?? null,
    duplicate_of: trial.duplicate_of ?? null,
    spec: trial.spec,
    metrics: cheap && { ...cheap.metrics, ...cheap.extra },
    expensive_metrics: expensive?.metrics ?? null,
  };
}

async function readLines(database: Queryable, campaign: string): Promise<Line[]> {
  const rungs = await readRungs(database, campaign);
  const verdicts = new Map<string, string>();
  for (const { plan } of rungs) {
    const steps = await readSteps(database, campaign, plan.config.rung);
    for (const [id, verdict] of steps.flatMap((step) => Object.entries(step.verdicts))) verdicts.set(id, verdict);
  }
  const winners = new Set(rungs.map(({ progress }) => progress.incumbent_id));
  return (await readTrials(database, campaign)).map((trial) =>
    lineOf(campaign, trial, verdicts.get(trial.experiment_id) ?? null, winners.has(trial.experiment_id)),
  );
}

export async function exportJsonLines(database: Queryable, campaign: string): Promise<string> {
  return (await readLines(database, campaign)).map((line) => `${JSON.stringify(line)}\n`).join('');
}

/** The recipe's fields and the metrics have a column each. Text that a spreadsheet would run gets a leading quote. */
export async function exportCsv(database: Queryable, campaign: string): Promise<string> {
  const rows = (await readLines(database, campaign)).map(({ spec, metrics, expensive_metrics, ...rest }) => ({
    ...rest,
    ...spec,
    ...metrics,
    ...Object.fromEntries(Object.entries(expensive_metrics ?? {}).map(([name, value]) => [`expensive_${name}`, value])),
  }));
  const columns = [...new Set(rows.flatMap(Object.keys))];
  // The library's own escaping would also turn a negative number into text.
  const string = (text: string): string => (/^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text);
  return stringify(rows, { header: true, columns, quoted_match: /[\r;\t]/, cast: { boolean: String, string } });
}

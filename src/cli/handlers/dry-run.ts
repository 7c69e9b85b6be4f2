import type { ExecutionRequest } from '../../campaign/execution.js';
import { deviceLabel } from '../../campaign/hardware/jobs.js';
import { type DryRun, type RungPreview, dryRun } from '../../client/hardware/dry-run.js';
import { counted } from '../../common/format.js';
import { renderRecipe } from '../campaign/render-results.js';
import { type OutputOptions, printResult, table, warn } from '../output.js';

function renderLoad({
  jobs,
  shots,
  estimated_qpu_seconds,
}: Pick<DryRun, 'jobs' | 'shots' | 'estimated_qpu_seconds'>): string {
  return `${counted(jobs, 'job')}, ${counted(shots, 'shot')} and about ${estimated_qpu_seconds.toFixed(1)} QPU seconds`;
}

function renderRung({ rung, backend, calibrated_at, spec, circuits, step, steps }: RungPreview): string {
  const rows = circuits.map((each) => [each.name, each.shots, each.repeats, each.depth, each.two_qubit_count]);
  return [
    `Rung ${rung} on ${deviceLabel(backend)}, as calibrated on ${calibrated_at.slice(0, 10)}`,
    renderRecipe(spec),
    table(['circuit', 'shots', 'repeats', 'depth', 'two-qubit gates'], rows),
    `Up to ${counted(steps, 'step')}, each of up to ${counted(step.recipes, 'recipe')} like this one: ${renderLoad(step)}, capped at ${step.cost_cap}.\n`,
  ].join('\n');
}

export async function showDryRun(request: ExecutionRequest, options: OutputOptions): Promise<void> {
  const result = await dryRun(request);
  result.warnings.forEach(warn);
  const end = `In all, up to ${renderLoad(result)}. Nothing was sent. --json has the circuits' OpenQASM.`;
  printResult(options, result, () => [...result.rungs.map(renderRung), end].join('\n'));
}

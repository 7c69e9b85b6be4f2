// The QPU seconds that show each found circuit's lead under `realistic`, from the plan that `confirm --dry-run` prints.
import { planConfirmation } from '../src/campaign/confirmation/plan.js';
import { table } from '../src/cli/output.js';
import { buildConfirmation } from '../src/client/confirmation/request.js';
import { placePreparation } from '../src/client/preparations/evaluate.js';
import { formatNumber, formatPercent } from '../src/common/format.js';
import { loadDevice } from '../src/config/files/devices.js';
import { packagePath } from '../src/config/files/package.js';
import { type FoundCircuit, listFound } from './findings/found.js';

const BUDGET = 120;

function rowOf({ protocol, device: backend, path }: FoundCircuit): string[] {
  const device = loadDevice(backend);
  const { spec } = placePreparation({ circuit: packagePath(path), protocol, device: backend });
  const source = { name: path, recipe: spec, device };
  const [config] = buildConfirmation(source, { device: backend, maxQpuSeconds: BUDGET }).request.configs;
  const plan = planConfirmation({ config, target: { backend, device }, seed: 0 });
  if (!('forecast' in plan))
    return [protocol, backend, 'refusal' in plan ? plan.refusal : plan.lost_lead, '', '', '', ''];
  const { encoded, bare, chance_of_showing_lead, qpu_seconds_needed } = plan.forecast;
  const figures = [plan.predicted.lead, encoded.infidelity, bare.infidelity].map((each) => formatNumber(each, 2));
  return [protocol, backend, ...figures, formatPercent(chance_of_showing_lead), `${qpu_seconds_needed ?? 'no budget'}`];
}

export function benchConfirm(): void {
  const head = ['protocol', 'device', 'lead', 'mirror', 'bare', `chance in ${BUDGET} s`, 'seconds needed'];
  // The T state has no lead to show.
  const circuits = listFound().filter(({ protocol }) => !protocol.startsWith('t_'));
  for (const isWide of [false, true]) {
    const rows = circuits.filter((found) => found.isWide === isWide).map(rowOf);
    console.log(`${isWide ? 'examples/found-wide' : 'examples/found'}\n${table(head, rows)}`);
  }
}

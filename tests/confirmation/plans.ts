import { judgeLead } from '../../src/campaign/confirmation/judge-again.js';
import { type ConfirmationPlan, planConfirmation } from '../../src/campaign/confirmation/plan.js';
import { placePreparation } from '../../src/client/preparations/evaluate.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { parseRungConfig } from '../../src/config/rung.js';

export const fixture = (protocol: string, device: string) =>
  packagePath(`tests/fixtures/confirm/${protocol}-${device}.qasm`);

/** A circuit of tests/fixtures/confirm under `scheduled`, with what plans it for 120 QPU seconds. */
export function requestFor(protocol: string, backend: string, circuit = fixture(protocol, backend)) {
  const placed = placePreparation({
    circuit,
    protocol,
    device: backend,
    noise: 'scheduled',
  });
  const config = parseRungConfig({ bootstrap_incumbent: placed.spec, hardware: { max_qpu_seconds: 120 } }, 'test');
  return { ...placed, config, target: { backend, device: loadDevice(backend) }, seed: 0 };
}

export function planFor(protocol: string, backend: string) {
  const request = requestFor(protocol, backend);
  const { waiting } = judgeLead(request.spec, request.compiled, request.target.device);
  return { ...request, waiting, plan: planConfirmation(request) as ConfirmationPlan };
}

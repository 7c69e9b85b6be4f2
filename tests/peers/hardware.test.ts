// What really goes over the wire, in the hands of Qiskit and the oracle.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { runPeer } from '../../bench/python.js';
import type { Outcomes } from '../../src/circuit/circuit.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { loadShippedDevice } from '../../src/config/files/devices.js';
import { paramsFor } from '../../src/ibm/programs.js';
import { simulate } from '../../src/sim/simulate.js';
import { hardwareRung, homeBeside } from '../hardware/set-up.js';
import { StandIn } from '../hardware/stand-in.js';
import type { Home } from '../support/home.js';

const ibm = new StandIn();
let home: Home;
beforeAll(async () => void (home = await homeBeside(ibm)));
afterAll(() => (ibm.close(), home.close()));

test.each([
  ['fez', 'cz'],
  ['brisbane', 'ecr'],
])('the circuits submitted to ibm_%s parse in Qiskit, and the oracle runs their %s', async (city, gate) => {
  ibm.reset();
  ibm.settings.devices = [`ibm_${city}`];
  const file = home.rungFile(city, hardwareRung({ backend_name: `ibm_${city}` }, { expensive_repeats: 1 }));
  await home.json(['run-rung', '--config', file, '--hardware', '--set', 'ancilla_strategy=reused_single']);
  const circuits = ibm.jobs.flatMap(({ params }) => params.pubs.map(([qasm]) => ({ device: `fake_${city}`, qasm })));
  expect(circuits).toHaveLength(8);
  expect(circuits[0].qasm).toMatch(/^reset /m);

  runPeer<{ probabilities: Outcomes }[]>('ask_oracle.py', circuits).forEach(({ probabilities }, index) => {
    const { device, qasm } = circuits[index];
    expect(qasm).toContain(`\n${gate} $`);
    const ours = simulate(parseQasm(qasm, 'pub'), loadShippedDevice(device), 'aer');
    for (const bits of Object.keys(ours)) expect(probabilities[bits]).toBeCloseTo(ours[bits], 6);
  });
});

test("a job for either program passes IBM's own model of it", () => {
  const qasm = 'OPENQASM 3.0;\ninclude "stdgates.inc";\nbit[1] c;\nx $4;\nc[0] = measure $4;\n';
  const pubs = Array(2).fill({ qasm, shots: 190_000 });
  const jobs = (['sampler', 'executor'] as const).flatMap((program) =>
    [null, 1e-4].map((rep_delay) => ({ program, rep_delay, params: paramsFor(program, pubs, rep_delay) })),
  );
  expect(runPeer('check_ibm_params.py', jobs)).toEqual(
    jobs.map(({ rep_delay }) => ({ shots: 190_000, gates: Array(2).fill({ x: 1, measure: 1 }), rep_delay })),
  );
});

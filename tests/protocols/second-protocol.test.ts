// A second protocol, defined here alone, goes through the ratchet, Temporal, the store, the hardware tier and the audit.
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { barrier, gate, measure } from '../../src/circuit/circuit.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { verifyCampaign } from '../../src/client/audit/verify.js';
import { buildStartRequest } from '../../src/client/start-request.js';
import { awaitResult, startOrJoin } from '../../src/client/start.js';
import { sum } from '../../src/common/statistics.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { parseRecipe, parseSets } from '../../src/config/recipe.js';
import { parseRungConfig } from '../../src/config/rung.js';
import { readExperiment } from '../../src/dashboard/experiment.js';
import { EncodedState } from '../../src/experiment/code/encoded-state.js';
import { StabilizerCode } from '../../src/experiment/code/stabilizer-code.js';
import { evaluateRecipe } from '../../src/experiment/evaluate.js';
import { evaluateCounts } from '../../src/experiment/measurement/shot-metrics.js';
import { compileRecipe } from '../../src/experiment/preparation/compile.js';
import type { Protocol } from '../../src/experiment/protocol.js';
import { DEFAULT_PROTOCOL, DEFAULT_RECIPE, registerProtocol } from '../../src/protocols/index.js';
import { extractLesson } from '../../src/ratchet/lessons/index.js';
import { propagate } from '../../src/ratchet/lessons/narrow.js';
import { runRungInMemory } from '../../src/ratchet/rung/in-memory.js';
import { scoreOnWorstDevice } from '../../src/ratchet/transfer.js';
import evaluate, { analyse, hardwareWork } from '../../src/runtime/evaluation-thread.js';
import { startServers } from '../../src/runtime/servers.js';
import { connect } from '../../src/runtime/services.js';
import { startWorker } from '../../src/runtime/worker.js';
import { simulate } from '../../src/sim/simulate.js';
import { exportCsv } from '../../src/store/exchange/flat.js';
import { findTrial, readSteps } from '../../src/store/queries.js';
import { Home } from '../support/home.js';

/** The magic state cos(pi/8)|0> + sin(pi/8)|1>, in a bit-flip code on three qubits with one signed stabilizer. */
const code = new StabilizerCode({ stabilizers: ['IZZ', '-ZZI'], logical_x: ['XXX'], logical_z: ['IIZ'] });

const H_311: Protocol = {
  name: 'h_311',
  state: new EncodedState(code, [Math.cos(Math.PI / 8), Math.sin(Math.PI / 8)]),
  fields: {
    copying: { values: ['fan_out', 'chain'], default: 'fan_out' },
    parity_check: { values: ['measured', 'skipped'], default: 'measured' },
  },
  prepare: ({ copying, parity_check }) => ({
    encoder: [
      gate('ry', [0], [Math.PI / 4]),
      gate('cx', [0, 1]),
      gate('cx', [copying === 'chain' ? 1 : 0, 2]),
      gate('x', [2]),
    ],
    checks: parity_check === 'measured' ? [gate('cx', [0, 3]), gate('cx', [1, 3]), measure(3, 0)] : [],
    outputQubits: code.dataQubits,
  }),
  settings: { all_x: code.logicalOperator('X') },
  metrics: { mean_x: { label: 'Logical X' } },
  estimate(mean) {
    const [x, z] = [mean('all_x'), mean('acceptance', code.logicalOperator('Z'))];
    const witness = {
      value: (1 + (x.value + z.value) / Math.SQRT2) / 2,
      error: Math.hypot(x.error, z.error) / Math.sqrt(8),
    };
    return { mean_x: x, logical_magic_witness: witness };
  },
};
registerProtocol(H_311);
// Later test files must not find it registered.
afterAll(() => void vi.resetModules());

const EXACT = { seed: 0, calibration_drift: 0, evaluation: 'exact' } as const;
const START = { protocol: 'h_311', target_backend: 'fake_fez', optimization_level: 0, layout_method: 'trivial' };
const RUNG = {
  bootstrap_incumbent: START,
  search_space: {
    max_challengers_per_step: 4,
    dimensions: {
      copying: ['fan_out', 'chain'],
      parity_check: ['measured', 'skipped'],
      layout_method: ['trivial', 'sabre', 'least_error'],
    },
  },
  tier_policy: { cheap_margin: 0 },
  patience: 3,
};

const evaluated = (changes) => evaluateRecipe(H_311, parseRecipe({ ...START, ...changes }, 'test'), loadDevice, EXACT);

function inMemory(file) {
  const config = parseRungConfig(file, 'test');
  return runRungInMemory({
    config,
    score: (recipe) => scoreOnWorstDevice(config, [], [evaluateRecipe(H_311, recipe, loadDevice, EXACT)]),
  });
}

test.each(['fan_out', 'chain'])('with no noise, %s gives the state that the operators define', (copying) => {
  const { metrics, details } = evaluated({ copying, noise_model: 'none' });
  expect(Object.keys(details.circuits)).toEqual(['acceptance', 'all_x']);
  expect(metrics.mean_x).toBeCloseTo(Math.SQRT1_2, 12);
  for (const name of ['acceptance_rate', 'state_fidelity', 'codespace_rate', 'logical_magic_witness'])
    expect(metrics[name], name).toBeCloseTo(1, 12);
  expect(metrics).not.toHaveProperty('logical_x');
});

test('with noise, its metrics are those of its own circuits, read bit by bit', () => {
  const { metrics, details } = evaluated({});
  const total = (name, value) =>
    sum(
      Object.entries(simulate(parseQasm(details.circuits[name].qasm, name), loadDevice('fake_fez'), 'aer')).map(
        ([bits, p]) => (bits.endsWith('0') ? p * value(bits) : 0),
      ),
    );
  const parity = (bits) => (-1) ** bits.replaceAll('0', '').length;
  expect(metrics.acceptance_rate).toBeCloseTo(
    total('acceptance', () => 1),
    12,
  );
  expect(metrics.acceptance_rate).toBeLessThan(0.999);
  expect(metrics.mean_x).toBeCloseTo(total('all_x', parity) / total('all_x', () => 1), 12);
});

test('from counts, the signed stabilizer decides which readouts are in the code', () => {
  const recipe = parseRecipe({ ...START, parity_check: 'skipped', repeats: 1 }, 'test');
  const device = loadDevice('fake_fez');
  const counts = { acceptance: [{ '100': 6, '011': 1, '000': 3 }], all_x: [{ '000': 10 }] };
  const { metrics } = evaluateCounts(H_311, compileRecipe(H_311, recipe, device, 0), recipe, counts, device);
  expect(metrics.codespace_rate).toBeCloseTo(0.7, 12);
});

test("each protocol's fields, quality terms and scores are its own", () => {
  const parsing = (file) => () => parseRungConfig({ ...RUNG, ...file }, 'test');
  expect(parsing({ bootstrap_incumbent: { ...START, verification: 'none' } })).toThrow(/verification: unknown key/);
  expect(parsing({ bootstrap_incumbent: {} })).toThrow(/copying: unknown key/);
  expect(parsing({ bootstrap_incumbent: { protocol: 'h_31' } })).toThrow(
    /protocol: unknown value "h_31". Did you mean "h_311"/,
  );
  expect(parsing({ score: { cheap_quality: { spectator_alignment: 1 } } })).toThrow(/spectator_alignment: unknown key/);
  expect(parsing({ score: { name: 'distilled_throughput' } })).toThrow(/h_311 has no distillation/);
  expect(() => parseSets(DEFAULT_PROTOCOL, ['protocol=h_311'])).toThrow(/cannot change here/);
  expect(parseRecipe({ protocol: 't_422' }, 'test')).toEqual(DEFAULT_RECIPE);
});

test("a rung inherits only the compiler's choices from a winner of another protocol", () => {
  const winner = { ...DEFAULT_RECIPE, verification: 'none', optimization_level: 3 };
  expect(propagate(winner, parseRungConfig(RUNG, 'test'))).toEqual(
    parseRecipe({ ...START, optimization_level: 3, layout_method: 'sabre' }, 'test'),
  );
});

describe('on a real Temporal and PostgreSQL', () => {
  const home = new Home();
  // The protocol is known to this thread alone, so the worker evaluates here and not in its pool.
  const evaluator = {
    evaluate: async (task) => evaluate(task),
    analyse: async (task, parts) => analyse({ task, parts }),
    hardwareWork,
    concurrency: 1,
    close: async () => {},
  };
  let services, worker;
  const run = async (input) => awaitResult(services, await startOrJoin(services, buildStartRequest('rung', input)));

  beforeAll(async () => {
    const environment = home.environment();
    for (const name of Object.keys({ ...process.env, ...environment })) vi.stubEnv(name, environment[name]);
    services = await connect(await startServers());
    worker = await startWorker(services, { evaluator });
  });
  afterAll(async () => {
    await worker?.stop();
    await services?.close();
    await home.close();
    vi.unstubAllEnvs();
  });

  test('a rung takes the same steps as in memory, is analysed, exports and verifies', async () => {
    const [result, expected] = [await run({ config: RUNG, campaign: 'h' }), await inMemory(RUNG)];
    expect(await readSteps(services.database, 'h', 1)).toEqual(expected.steps);
    expect(result).toMatchObject({
      experiment_count: 12,
      ended_by: expected.ended_by,
      lesson: extractLesson(expected).lesson,
    });
    expect(result.winner.spec).toMatchObject({ protocol: 'h_311', parity_check: 'skipped' });
    expect(result.lesson.narrative).toMatch(/parity_check=skipped beat measured/);

    const { witness, bare_qubit, error_budget } = result.winner.analysis;
    expect(witness.threshold).toBeCloseTo(Math.cos(Math.PI / 8) ** 2, 12);
    expect(error_budget.logical_infidelity.total).toBeCloseTo(result.winner.metrics.logical_infidelity, 12);
    expect(bare_qubit.infidelity).toBeGreaterThan(1e-5);
    expect(bare_qubit.infidelity).toBeLessThan(result.winner.metrics.logical_infidelity);

    expect((await exportCsv(services.database, 'h')).split('\n')[0]).toMatch(
      /,protocol,copying,parity_check,.*,mean_x,/,
    );
    const { runs } = await readExperiment(services.database, 'h', result.winner.experiment_id);
    expect(Object.keys(runs[0].circuits)).toEqual(['acceptance', 'all_x']);
    expect(await verifyCampaign(services, 'h', () => evaluator)).toMatchObject({
      verified: true,
      results_recomputed: 12,
    });
  });

  test('its finalists go through a rehearsal of the hardware tier', async () => {
    const config = { ...RUNG, step_budget: 1, tier_policy: { cheap_margin: 0, enable_hardware: true } };
    const { winner } = await run({ config, campaign: 'rehearsed', hardware: true });
    const { expensive } = await findTrial(services.database, 'rehearsed', winner.experiment_id);
    expect(expensive.run.simulated).toBe(true);
    expect(Math.abs(expensive.metrics.mean_x - winner.metrics.mean_x)).toBeLessThan(0.1);
  });
});

test('a protocol that would be misread is refused', () => {
  const fields = { shots: { values: ['few'], default: 'few' } };
  expect(() => registerProtocol({ ...H_311, name: 'other', fields })).toThrow(/has a field "shots" already/);
  expect(() => registerProtocol(H_311)).toThrow(/named "h_311" already/);
  const prepare = (recipe) => ({ ...H_311.prepare(recipe), encoder: [barrier([0, 1, 2])] });
  expect(() => evaluateRecipe({ ...H_311, prepare }, parseRecipe(START, 'test'), loadDevice, EXACT)).toThrow(
    /only gates/,
  );
});

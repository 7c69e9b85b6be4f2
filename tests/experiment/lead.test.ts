// The lead over bare qubits, and the sentences that give it.
import { describe, expect, test } from 'vitest';
import { describeBetterLoser } from '../../src/campaign/answer.js';
import { discoveryConfig } from '../../src/campaign/discovery.js';
import { decouple, withoutDecoupling } from '../../src/circuit/decoupling.js';
import { renderAnalysis } from '../../src/cli/campaign/render-analysis.js';
import { renderDiscovery } from '../../src/cli/commands/discover/render.js';
import { judgePreparation, placePreparation } from '../../src/client/preparations/evaluate.js';
import { memoised } from '../../src/common/collections.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { loadShippedConfig } from '../../src/config/files/rung-files.js';
import { findBestBareQubit } from '../../src/experiment/analysis/bare-qubit.js';
import { withAssumptions } from '../../src/devices/assumptions.js';
import { evaluate } from '../../src/index.js';
import { protocolOf } from '../../src/protocols/index.js';
import { describeGainOnStart, describeScore } from '../../src/ratchet/scores/index.js';

const H_412 = {
  protocol: packagePath('examples/protocols/h_412.yaml'),
  circuit: packagePath('examples/protocols/h_412.qasm'),
  device: 'fake_fez',
  set: ['optimization_level=0'],
};
const judge = memoised(judgePreparation);

describe('the lead', () => {
  test('is the checked bare error over the least of the three ways to wait, and names that way', () => {
    const { analysis, spec, circuits, metrics } = judge(H_412);
    const ways = ['none', 'xx', 'xy4'].map((dynamical_decoupling) => {
      const waiting = { ...spec, circuit: circuits.acceptance.qasm, heralded: true, dynamical_decoupling };
      const { logical_infidelity, acceptance_rate, codespace_rate } = evaluate(waiting).metrics;
      return { dynamical_decoupling, logical_infidelity, yield: acceptance_rate * codespace_rate };
    });
    const [best] = ways.sort((a, b) => a.logical_infidelity - b.logical_infidelity);
    expect(best.dynamical_decoupling).not.toBe('none');
    expect(analysis.heralded).toMatchObject({
      dynamical_decoupling: best.dynamical_decoupling,
      logical_infidelity: expect.closeTo(best.logical_infidelity, 12),
      yield: expect.closeTo(best.yield, 12),
    });
    expect(best.logical_infidelity).toBeGreaterThan(metrics.logical_infidelity);
    expect(analysis.lead).toBeCloseTo(analysis.bare_qubit.checked_infidelity / best.logical_infidelity, 9);
  });

  test('has bare qubits that are chosen again with no wrong starts', () => {
    const { state } = protocolOf({});
    const device = loadDevice('fake_fez');
    const bare = findBestBareQubit(state, device, 'realistic');
    const perfect = findBestBareQubit(state, withAssumptions(device, { assumed_init_share: 0 }), 'realistic');
    expect([bare.checked_infidelity, bare.checked_qubits]).toEqual([perfect.infidelity, perfect.qubits]);
    expect(bare.checked_qubits).not.toEqual(bare.qubits);
    // A published rate of wrong starts is removed as an assumed one is.
    const published = { ...device, qubits: device.qubits.map((qubit) => ({ ...qubit, initError: 0.01 })) };
    expect(findBestBareQubit(state, published, 'realistic').checked_infidelity).toBe(perfect.infidelity);
  });

  test('is null with no noise, and nothing then claims a win', () => {
    const judged = judge({ ...H_412, noise: 'none' });
    expect(judged.analysis.lead).toBeNull();
    expect(renderAnalysis(judged)).not.toMatch(/beat|NaN|Infinity|null/);
  });

  test('opens an analysis, and one that was stored without it claims no ratio', () => {
    const { analysis, metrics } = judge(H_412);
    expect(renderAnalysis({ analysis, metrics })).toMatch(
      /^ {2}In simulation, this state does not beat bare qubits: its lead is 0\.\d+, at a yield of [\d.]+%\.\n.*noiseless final check.*\n.*\n {2}Real runs stray: .* a lead of 0\.\d+ to 0\.\d+\./,
    );
    const { lead, ...stored } = analysis;
    const { checked_infidelity, checked_qubits, ...bare_qubit } = analysis.bare_qubit;
    const shown = renderAnalysis({ analysis: { ...stored, bare_qubit }, metrics });
    expect(shown).toMatch(/wrong starts left in\.\n.*stored with no lead/);
    expect(shown).not.toMatch(/beat|times (less|more)|undefined/);
  });
});

test.each(['xx', 'xy4'])('%s pulses that are taken out of a circuit go back as they were', (sequence) => {
  const { compiled } = placePreparation({ ...H_412, set: [...H_412.set, 'heralded=true'] });
  const device = loadDevice('fake_fez');
  const fill = (body) => decouple(body, compiled.endings.acceptance, device, sequence);
  const filled = fill(compiled.body);
  const emptied = withoutDecoupling(filled, device);
  expect(filled.length).toBeGreaterThan(emptied.length);
  expect(emptied.filter(({ kind }) => kind !== 'delay')).toEqual(compiled.body);
  expect(fill(emptied)).toEqual(filled);
});

test('rung 6 and discover search for the heralded state, unless told otherwise', () => {
  const starts = (...set) => {
    const request = { device: 'fake_fez', score: 'delivered_quality', set };
    return [discoveryConfig({ ...request, protocol: 'cz_422' }), discoveryConfig(request)].map(
      ({ bootstrap_incumbent: { heralded = false, dynamical_decoupling = 'none' } }) =>
        `${heralded} ${dynamical_decoupling}`,
    );
  };
  expect(loadShippedConfig('rung6').bootstrap_incumbent).toMatchObject({ heralded: true, dynamical_decoupling: 'xx' });
  expect(starts()).toEqual(['true xx', 'true xx']);
  expect(starts('heralded=false')).toEqual(['false none', 'false none']);
  expect(starts('noise_model=scheduled')).toEqual(['true none', 'true none']);
  expect(starts('dynamical_decoupling=xy4')).toEqual(['true xy4', 'true xy4']);
});

test("a search's front lists its winner, even where another circuit beats it in both figures", () => {
  const { spec, metrics, analysis, ...judged } = judge(H_412);
  const other = { experiment_id: 'other', logical_infidelity: 1e-6, yield: 0.999, changes: {} };
  const shown = renderDiscovery({
    ...judged,
    winner: { experiment_id: 'own', spec, metrics, analysis: { ...analysis, front: { size: 1, recipes: [other] } } },
    summary: { score_name: 'delivered_quality', caveats: [], coverage: { circuits_found: 2 } },
    descent: [{ circuit: 'mine' }],
    circuits: { acceptance: { path: 'out/acceptance.qasm' } },
  });
  expect(shown).toMatch(/│ other .*\n│ the winner .*\n.*\nA recipe with error .* by the margin\./);
});

test('a gain in digits is told as one of error, and a rate of states names what it takes as free', () => {
  expect(describeGainOnStart('delivered_quality', 4.682, 4.044)).toBe('4.3 times less error than the start');
  expect(describeGainOnStart('delivered_quality', Math.log10(1 / 0.0008), 3)).toBe('20% less error than the start');
  expect(describeGainOnStart('delivered_quality', 3, -0.2)).toBe("against the start's -0.2");
  expect(describeGainOnStart('factory_throughput', 0.108, 0.1)).toBe("8% over the start's 0.1");
  expect(describeScore('distilled_throughput', 247361)).toBe('247361 states a second if resets and Cliffords are free');
});

test('a winner that another recipe beats in both error and yield is explained, and no other is', () => {
  const winnerBeside = (point) => ({
    metrics: { logical_infidelity: 0.0164, acceptance_rate: 0.868, codespace_rate: 1 },
    analysis: { front: { recipes: [point] } },
  });
  const explain = (point) => describeBetterLoser(winnerBeside(point), 'weighted_acceptance_cost');
  expect(explain({ logical_infidelity: 0.0067, yield: 0.872 })).toEqual([
    'A recipe with error 0.0067 at a yield of 87.2% lost: this score counts cost, not logical error.',
  ]);
  expect(explain({ logical_infidelity: 0.0067, yield: 0.8 })).toEqual([]);
  expect(explain({ logical_infidelity: 0.0164, yield: 0.868 })).toEqual([]);
});

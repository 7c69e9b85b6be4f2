// A circuit has one lead, however it is given.
import { describe, expect, test } from 'vitest';
import { judgePreparation } from '../../src/client/preparations/evaluate.js';
import { memoised } from '../../src/common/collections.js';
import { packagePath } from '../../src/config/files/package.js';

const H_412 = {
  protocol: packagePath('examples/protocols/h_412.yaml'),
  circuit: packagePath('examples/protocols/h_412.qasm'),
  device: 'fake_fez',
  set: ['optimization_level=0'],
};
const judge = memoised(judgePreparation);

describe('the lead', () => {
  test.each(['xx', 'xy4'])('comes back from a circuit that was written out with its wait and %s pulses', (sequence) => {
    const first = judge({ ...H_412, set: [...H_412.set, 'heralded=true', `dynamical_decoupling=${sequence}`] });
    const again = judge({ ...H_412, set: [], circuit: first.circuits.acceptance.qasm });
    expect(again.metrics.logical_infidelity).toBeCloseTo(first.metrics.logical_infidelity, 12);
    expect(again.analysis.lead).toBeCloseTo(first.analysis.lead, 9);
    // The recipe's own pulses give way to the best.
    expect(again.analysis.heralded.dynamical_decoupling).toBe(judge(H_412).analysis.heralded.dynamical_decoupling);
    expect(again.analysis.lead / judge(H_412).analysis.lead).toBeCloseTo(1, 3);
  });

  test('is the same whether or not the recipe waits, for a file with pulses of its own', () => {
    const { circuits } = judge({ ...H_412, device: 'fake_perth', set: [...H_412.set, 'dynamical_decoupling=xx'] });
    expect(circuits.acceptance.qasm).toContain('delay');
    const leadWith = (...set) =>
      judge({ ...H_412, device: 'fake_perth', circuit: circuits.acceptance.qasm, set }).analysis.lead;
    expect(leadWith('heralded=true')).toBeCloseTo(leadWith(), 12);
  });
});

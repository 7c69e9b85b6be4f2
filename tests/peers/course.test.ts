// The figures of the lesson on fault distance, against the exact oracle.
import { expect, test } from 'vitest';
import { runStimPeer } from '../../bench/python.js';
import { courseFile, factsOf } from '../web/course.js';

test.for(['steane-zero.stim', 'steane-zero-verified.stim'])('%s has the figures of the oracle', async (file) => {
  const stim = courseFile(file);
  const facts = await factsOf('final_checks', { stim, rate: 0.001 });
  const [detect, correct] = runStimPeer<Record<string, number>[]>('ask_stim.py', [
    { ask: 'oracle', text: stim, uniform: 0.001 },
    { ask: 'oracle', text: stim, uniform: 0.001, correct: 'css' },
  ]);
  for (const [check, oracle] of Object.entries({ detect, correct })) {
    expect(Number(facts[`${check}_error`]) / oracle.logical_infidelity, check).toBeCloseTo(1, 6);
    expect(Number(facts[`${check}_yield`]) / oracle.yield, check).toBeCloseTo(1, 6);
  }
});

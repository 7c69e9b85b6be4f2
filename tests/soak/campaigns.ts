// The three kinds of campaign that the soak runs side by side, and what each must come to.
import { buildStartRequest } from '../../src/client/start-request.js';
import { discoveryConfig } from '../../src/campaign/discovery.js';
import { readHardwareJobs, readRungs, readSteps, readTrials } from '../../src/store/queries.js';
import { hardwareRung } from '../hardware/set-up.js';
import type { Operator } from '../support/operator.js';
import { longRung } from '../support/rungs.js';

export interface Kind {
  name: 'simulated' | 'circuits' | 'hardware';
  type: Parameters<typeof buildStartRequest>[0];
  input: object;
  /** Sent before the first step, which must then try it whatever happens in between. */
  proposal?: object;
}

/** What `discover --protocol cz_422` runs, with less effort. */
function circuitSearch(): object {
  const set = ['step_budget=3', 'max_challengers_per_step=1', 'moves_per_challenger=300', 'optimization_level=1'];
  const given = ['circuit=unitary', 'noise_model=scheduled'];
  return discoveryConfig({
    protocol: 'cz_422',
    device: 'fake_fez',
    set: [...set, ...given],
    score: 'delivered_quality',
  });
}

export function campaignKinds(seed: number): Kind[] {
  const drifting = [1, 2].map((rung) => longRung(8, 2, { rung, tier_policy: { calibration_drift: rung / 10 } }));
  const policy = { expensive_shots: 200, expensive_repeats: 1 };
  // The second rung promotes fewer shots, so each pays for a job.
  const fewerShots = { rung: 2, score: {}, search_space: { dimensions: { shots: [256, 16] } } };
  const paying = [hardwareRung({}, policy), hardwareRung({}, policy, fewerShots)];
  return [
    {
      name: 'simulated',
      type: 'ratchet',
      input: { configs: drifting, seed, max_history_events: 80 },
      proposal: { shots: 1500 },
    },
    { name: 'circuits', type: 'rung', input: { configs: [circuitSearch()], seed } },
    { name: 'hardware', type: 'ratchet', input: { configs: paying, seed, hardware: true } },
  ];
}

/** What differs between two honest runs. */
const INCIDENTAL = ['code_version', 'evaluations', 'job_ids', 'proposals_taken'];

/** A finished campaign's result, trials, steps, lessons and counts. */
export async function outcomeOf(operator: Operator, campaign: string): Promise<unknown> {
  const { database } = operator.services;
  const rungs = await readRungs(database, campaign);
  const outcome = {
    result: await operator.result(campaign),
    trials: await readTrials(database, campaign),
    steps: await Promise.all(rungs.map(({ plan }) => readSteps(database, campaign, plan.config.rung))),
    lessons: rungs.map(({ result }) => result),
    jobs: (await readHardwareJobs(database, campaign))
      .map(({ purpose, state, counts_hash, qpu_seconds, duplicates }) => ({
        purpose,
        state,
        counts_hash,
        qpu_seconds,
        duplicates,
      }))
      .sort((a, b) => a.purpose.localeCompare(b.purpose)),
  };
  return JSON.parse(JSON.stringify(outcome, (key, value) => (INCIDENTAL.includes(key) ? undefined : value)));
}

// Whether a campaign's recordings tell one course of events. Under 0.1.0 a reset could record a second over the first.
import type { Recording } from '../../campaign/events.js';
import { canonicalJson } from '../../common/hash.js';
import type { StepRecord } from '../../ratchet/trial.js';

/** Throws, and names the first place where two timelines meet. */
export function checkTimeline(recordings: readonly Recording[]): void {
  const steps = new Map<string, StepRecord>();
  const positions = new Map<string, string>();
  const counts = new Map<string, string>();
  const mixed = (what: string): Error => new Error(`The record mixes two timelines: ${what}.`);
  for (const event of recordings.flatMap(({ events }) => events)) {
    if (event.type === 'trials_evaluated') {
      for (const { rung, position, experiment_id } of event.trials.filter((trial) => trial.position !== null)) {
        const place = `place ${position} of rung ${rung}`;
        const earlier = positions.get(place) ?? experiment_id;
        if (earlier !== experiment_id) throw mixed(`${earlier} and ${experiment_id} both have ${place}`);
        positions.set(place, experiment_id);
      }
    } else if (event.type === 'step_decided') {
      const { step } = event;
      const nameOf = (index: number): string => `rung ${step.rung}, step ${index}`;
      const name = nameOf(step.step_index);
      const previous = steps.get(nameOf(step.step_index - 1));
      const courseOf = (each: StepRecord): string => canonicalJson([each.challengers_tested, each.winner_id]);
      if (courseOf(steps.get(name) ?? step) !== courseOf(step)) throw mixed(`${name} was taken in two ways`);
      if (step.step_index > 1 && previous?.winner_id !== step.incumbent_before_id)
        throw mixed(`${name} does not follow from the step before it`);
      steps.set(name, step);
    } else if (event.type === 'hardware_job') {
      const { tag, counts_hash, purpose } = event.job;
      if (counts.has(tag) && counts.get(tag) !== counts_hash)
        throw mixed(`the hardware job for ${purpose} was recorded with its counts, and later without them`);
      if (counts_hash !== null) counts.set(tag, counts_hash);
    }
  }
}

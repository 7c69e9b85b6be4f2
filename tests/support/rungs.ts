// Small rung files for tests that run campaigns.

/** A quick rung whose search has something to find. */
export function smallRung(changes: object = {}): object {
  return {
    rung: 1,
    name: 'Small',
    bootstrap_incumbent: { target_backend: 'fake_fez', optimization_level: 1, shots: 256, repeats: 1 },
    search_space: {
      max_challengers_per_step: 3,
      dimensions: {
        verification: ['both', 'z_only', 'x_only', 'none'],
        encoder_style: ['cx_chain', 'line'],
        optimization_level: [0, 1, 2],
      },
    },
    tier_policy: { cheap_margin: 0.0001 },
    step_budget: 2,
    ...changes,
  };
}

/** A rung that takes all of `steps` cheap steps, so that there is time to disturb it. */
export function longRung(steps: number, challengers = 2, changes: object = {}): object {
  const shots = Array.from({ length: Math.ceil((steps * challengers) / 10) + 4 }, (_, index) => 2000 + index);
  const dimensions = {
    verification: ['z_only', 'x_only', 'none'],
    encoder_style: ['cx_chain', 'line'],
    optimization_level: [1, 2],
    shots,
  };
  return smallRung({
    name: 'Long',
    search_space: { max_challengers_per_step: challengers, dimensions },
    step_budget: steps,
    patience: steps,
    ...changes,
  });
}

// A recipe as the hardware tier runs it.
import { distinct } from '../../common/collections.js';
import { InfeasibleError } from '../../common/errors.js';
import { rehearsalOf } from '../../experiment/confirmation/chances.js';
import type { MirrorModel } from '../../experiment/confirmation/estimate.js';
import type { Measurement, OfMirror, ShotEvent } from '../../experiment/confirmation/events.js';
import { compileRecipe } from '../../experiment/preparation/compile.js';
import { type CompiledPreparation, circuitOf } from '../../experiment/preparation/compiled.js';
import { whyInfeasible } from '../../experiment/preparation/feasibility.js';
import type { Recipe } from '../../experiment/recipe.js';
import { protocolOf } from '../../protocols/index.js';
import type { RungConfig } from '../../ratchet/rung/config.js';
import type { NamedCircuit, Target } from './packing.js';

export interface CompiledFinalist {
  id: string;
  /** With the device, shots and repeats that run. */
  recipe: Recipe;
  compiled: CompiledPreparation;
  /** Its mirror circuits, by name. Present where the score rests on the logical error, and null if there are none. */
  mirror?: (Measurement<OfMirror<ShotEvent>> & { model: MirrorModel }) | null;
}

/** A device has waits and unequal misreads whatever a recipe's model, so a rehearsal has at least `scheduled` noise. */
export function rehearsalModelOf({ noise_model }: Recipe): 'scheduled' | 'realistic' {
  return noise_model === 'realistic' ? noise_model : 'scheduled';
}

const chipOf = (name: string): string => name.replace(/^(fake|ibm)_/, '');

/** The recipe with the device, shots and repeats of the hardware tier. */
export function hardwareRecipe(config: RungConfig, spec: Recipe, target: Pick<Target, 'backend' | 'device'>): Recipe {
  return {
    ...spec,
    target_backend: target.backend,
    noise_backend: null,
    // Qubit numbers mean nothing on another chip.
    initial_layout: [target.backend, target.device.name].map(chipOf).includes(chipOf(spec.target_backend))
      ? spec.initial_layout
      : null,
    shots: config.tier_policy.expensive_shots,
    repeats: config.tier_policy.expensive_repeats,
  };
}

/** Throws InfeasibleError if the recipe cannot run on the target as it is calibrated. */
export function compileForHardware(
  config: RungConfig,
  spec: Recipe,
  target: Target,
  seed: number,
): Omit<CompiledFinalist, 'id'> {
  const recipe = hardwareRecipe(config, spec, target);
  const protocol = protocolOf(recipe);
  const reason = whyInfeasible(protocol, recipe, () => target.device);
  if (reason !== null) throw new InfeasibleError(reason);
  return { recipe, compiled: compileRecipe(protocol, recipe, target.device, seed) };
}

export function circuitName(id: string, name: string, repeat: number): string {
  return `${id}/${name}/${repeat}`;
}

/** Finalists alternate, so that drift during a job favours none of them. */
export function interleaveCircuits(
  finalists: readonly CompiledFinalist[],
  targets: ReadonlyMap<string, Target>,
): NamedCircuit[] {
  if (finalists.length === 0) return [];
  const [first] = finalists;
  const settings = [...Array(first.recipe.repeats).keys()].flatMap((repeat) =>
    Object.keys(first.compiled.endings).flatMap((name) =>
      finalists.map(({ id, recipe, compiled }) => ({
        name: circuitName(id, name, repeat),
        circuit: circuitOf(compiled, name),
        shots: recipe.shots,
        target: targets.get(recipe.target_backend)!,
      })),
    ),
  );
  const names = distinct(finalists.flatMap(({ mirror }) => Object.keys(mirror?.circuits ?? {})));
  const mirrors = names.flatMap((name) =>
    finalists.flatMap(({ id, recipe, mirror }) =>
      mirror
        ? {
            name: circuitName(id, name, 0),
            circuit: mirror.circuits[name],
            shots: recipe.shots,
            target: targets.get(recipe.target_backend)!,
            rehearsal: rehearsalOf(name, mirror, mirror.model.chances),
          }
        : [],
    ),
  );
  return [...settings, ...mirrors];
}

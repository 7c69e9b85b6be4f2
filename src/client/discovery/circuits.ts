// `discover` for any protocol: one rung that searches circuits, from the protocol's own or a given one.
import { DECOUPLINGS } from '../../circuit/decoupling.js';
import { resolveCircuit, resolveProtocol } from '../../config/files/protocol-files.js';
import { locateConfig, withOverrides } from '../../config/files/rung-files.js';
import { type Path, withSource } from '../../config/input/schema-reader.js';
import { pinnedFields } from '../../config/overrides.js';
import { readProtocol, splitSet } from '../../config/recipe.js';
import { canonicalDeviceName } from '../../devices/shipped.js';
import { type Synthesis, isFoundCircuit, synthesisOf } from '../../experiment/frozen-files.js';
import { DEFAULT_PROTOCOL } from '../../protocols/index.js';
import { type Ancestor, descentOf } from '../../ratchet/descent.js';
import type { RungConfig } from '../../ratchet/rung/config.js';
import { isScored } from '../../ratchet/trial.js';
import type { Queryable } from '../../store/database.js';
import type { WrittenCircuits } from '../export-winner.js';
import {
  DISCOVERY_NAME,
  type DiscoveryRequest,
  type FinishedRung,
  type RecipeResult,
  checkDiscoveryDevice,
  recipeResult,
  waitingFields,
  writeDiscovered,
} from './designs.js';

/** About two minutes on two cores, for the designs of cz_422. */
const EFFORT = { step_budget: 8, patience: 3, max_challengers_per_step: 6, moves_per_challenger: 80_000 };

export interface CircuitDiscoveryRequest extends DiscoveryRequest {
  protocol?: string;
  circuit?: string;
  /** As `--data` takes it. */
  data?: string;
}

export function circuitDiscoveryConfig(request: CircuitDiscoveryRequest): RungConfig {
  const { device, data, set, score, minYield = 0.4 } = request;
  const protocol = withSource(
    () => '',
    () => readProtocol({ protocol: resolveProtocol(request.protocol ?? DEFAULT_PROTOCOL.name) }),
  );
  const circuit =
    request.circuit && data !== undefined
      ? withSource(
          () => '--circuit',
          () => resolveCircuit(protocol, request.circuit!, { data }),
        )
      : request.circuit;
  const designs = Object.keys(protocol.circuits ?? {});
  const pins = pinnedFields(protocol, set, [
    'circuit',
    'heralded',
    'dynamical_decoupling',
    'noise_model',
    'final_check',
  ]);
  const isRealistic = (pins.noise_model ?? 'realistic') === 'realistic';
  const dimensions = {
    ...(circuit === undefined && designs.length > 1 && { circuit: designs }),
    // No other model has errors that an echo cancels.
    ...(isRealistic && { dynamical_decoupling: [...DECOUPLINGS] }),
  };
  const { step_budget, patience, ...effort } = EFFORT;
  const file = {
    name: DISCOVERY_NAME,
    question: 'Which circuit delivers this state with the least logical error?',
    objective: 'Find the circuit that delivers the best state on this device.',
    bootstrap_incumbent: {
      protocol: protocol.name,
      ...(circuit !== undefined && { circuit }),
      // Starts are built as soon as this is read, for its final check and only if it has no circuit.
      ...(pins.circuit && { circuit: pins.circuit }),
      ...(pins.final_check && { final_check: pins.final_check }),
      ...waitingFields(pins),
      optimization_level: 3,
      noise_model: 'realistic',
      repeats: 1,
    },
    search_space: {
      strategy: 'circuits',
      ...effort,
      dimensions: Object.fromEntries(Object.entries(dimensions).filter(([field]) => !(field in pins))),
    },
    tier_policy: { cheap_margin: 0.001 },
    score: { name: score, min_yield: minYield },
    step_budget,
    patience,
  };
  const optionOf = (path: Path): string =>
    path.includes('circuit') ? '--circuit' : path.includes('min_yield') ? '--min-yield' : '--score';
  const others = set.filter((text) => canonicalDeviceName(splitSet(text).value) !== canonicalDeviceName(device));
  const [{ config }] = withOverrides([locateConfig(file, optionOf)], { set: others, device });
  checkDiscoveryDevice(protocol, canonicalDeviceName(device));
  return config;
}

export interface CircuitDiscovery extends FinishedRung, WrittenCircuits {
  device: string;
  /** The best of the circuits that were given, as the compiler placed it. */
  best_given: RecipeResult | null;
  descent: Ancestor[];
  /** How the starts were built, where the search had only the protocol. */
  synthesis: Synthesis | null;
}

/** Writes the winner's circuits as they were judged, from the campaign's record, and sums the campaign up. */
export async function finishCircuitDiscovery(
  database: Queryable,
  rung: FinishedRung,
  folder: string,
): Promise<CircuitDiscovery> {
  const { trials, written } = await writeDiscovered(database, rung, folder);
  const given = trials.filter(isScored).filter(({ spec }) => !isFoundCircuit(spec.circuit));
  const best = given.sort((a, b) => b.cheap.score - a.cheap.score).at(0);
  return {
    device: rung.winner.spec.target_backend,
    ...rung,
    best_given: best ? recipeResult(best) : null,
    descent: descentOf(rung.winner.spec.circuit ?? null, trials),
    synthesis: synthesisOf(given.at(0)?.spec.circuit) ?? null,
    ...written,
  };
}

// A recipe to circuits on a device: the compiler offers a few compilations, and exact simulation picks one.
import { type Operation, barrier, bitCountOf, measure } from '../../circuit/circuit.js';
import { decouple } from '../../circuit/decoupling.js';
import { letterOn, signedMean } from '../../circuit/pauli.js';
import { mapValues, memoised } from '../../common/collections.js';
import { InfeasibleError, InputError } from '../../common/errors.js';
import { type Compilation, type CompileOptions, compile, compileWithSafeSwaps } from '../../compile/compile.js';
import type { Device, DeviceLookup } from '../../devices/device.js';
import { MAX_QUBITS } from '../../compile/limits.js';
import { isScheduled } from '../../sim/noise.js';
import { type Preparation, type Protocol, allSettings, qubitCountOf, registersOf } from '../protocol.js';
import { type Recipe, assumedBy, finalCheckOf, noiseBackendOf } from '../recipe.js';
import { type CompiledPreparation, basisChange } from './compiled.js';
import { isRunAsWritten, restrictNoiseDevice, whyInfeasible } from './feasibility.js';
import { heraldedBody } from './heralding.js';
import { finalChecksFor, keepingDistance, swapRuleOf } from './keep-distance.js';
import { placeAsWritten, placeCompiled } from './on-lattice.js';
import { logicalErrorCost } from './placement-cost.js';
import { preparationOf, uncompiledCircuitOf } from './preparation-of.js';
import { bestCompilation } from './ranking.js';
import { trackedBy } from './tracking.js';
import { placementOf } from './written.js';

/** Under `least_error`, how many placements go on from the estimate to exact simulation. */
const PLACEMENTS_SIMULATED = 8;

/** The same for a written circuit, by level. The estimate knows nothing of its logical error, so they are more. */
const WRITTEN_PLACEMENTS_SIMULATED = [1, 4, 16, 64];

/** How many routes with safe swaps are sought, by level. */
const SAFE_ROUTES = [1, 2, 4, 6];

/** A written circuit is placed for its logical error, which a misread check adds little to, and a misread readout nothing. */
const WRITTEN_WEIGHTS = { check: 0.25, readout: 0 };

/** What the witness loses for each unit of a data qubit's readout error, by the protocol's own estimate. */
export const readoutWeights = memoised((protocol: Protocol): number[] => {
  const { physical, code } = protocol.state;
  const witnessWith = (qubit: number, misread: number): number =>
    protocol.estimate!((circuit, operator = allSettings(protocol)[circuit]) => ({
      value: signedMean(physical, operator) * (letterOn(operator, qubit) === 'I' ? 1 : 1 - 2 * misread),
      error: 0,
    })).logical_magic_witness.value;
  // Rounded, so that qubits that matter equally tie.
  return code.dataQubits.map((qubit) => Math.round(1e10 * (witnessWith(qubit, 0) - witnessWith(qubit, 1e-7))) / 1e3);
});

/** What the compiler is given. One barrier hides the encoder's state from the checks; one keeps the delivered state whole. */
function toSource({ name, state }: Protocol, preparation: Preparation): Operation[] {
  const { encoder, checks, outputQubits, written } = preparation;
  const firstBit = bitCountOf({ registers: registersOf(preparation) }) - outputQubits.length;
  const rest = [
    ...checks,
    barrier(outputQubits),
    ...outputQubits.map((qubit, index) => measure(qubit, firstBit + index)),
  ];
  if (written) return rest;
  if (encoder.some(({ kind }) => kind !== 'gate') || checks.some(({ kind }) => kind === 'barrier')) {
    throw new RangeError(`${name}: an encoder holds only gates, and checks hold no barrier.`);
  }
  return [...encoder, barrier(state.code.dataQubits), ...rest];
}

/** A preparation on a device, up to its readout. */
type Placed = Pick<CompiledPreparation, 'body' | 'placement' | 'finalPlacement' | 'dataQubits'> &
  Partial<Pick<CompiledPreparation, 'encoder'>>;

/** Splits a compilation of `toSource` at the barriers that it added. */
function splitCompilation({ written }: Preparation, { operations, placement, finalPlacement }: Compilation): Placed {
  const lastBarrier = operations.findLastIndex((operation) => operation.kind === 'barrier');
  const dataQubits = [...operations[lastBarrier].qubits];
  // The router may leave operations on the ancillas until after the barrier on the data.
  const late = operations
    .slice(lastBarrier + 1)
    .filter(({ qubits }) => !qubits.some((qubit) => dataQubits.includes(qubit)));
  const body = [...operations.slice(0, lastBarrier), ...late];
  if (written) return { body, placement, finalPlacement, dataQubits };
  const firstBarrier = operations.findIndex((operation) => operation.kind === 'barrier');
  const encoder = { operations: operations.slice(0, firstBarrier), dataQubits: [...operations[firstBarrier].qubits] };
  return { body: body.filter(({ kind }) => kind !== 'barrier'), placement, dataQubits, encoder };
}

/** Gives it an ending for each measurement setting. */
function withEndings(
  protocol: Protocol,
  recipe: Recipe,
  preparation: Preparation,
  placed: Placed,
): CompiledPreparation {
  const { body, placement, finalPlacement, dataQubits, encoder = { operations: [], dataQubits } } = placed;
  const registers = registersOf(preparation);
  const firstBit = bitCountOf({ registers }) - dataQubits.length;
  const tracked = trackedBy(preparation.written ?? {});
  return {
    registers,
    ...tracked,
    body: recipe.heralded ? heraldedBody({ body, dataQubits, registers, ...tracked }) : body,
    endings: mapValues(allSettings(protocol), (operator) => [
      ...dataQubits.flatMap((qubit, index) => basisChange(letterOn(operator, index), qubit)),
      ...dataQubits.map((qubit, index) => measure(qubit, firstBit + index)),
    ]),
    placement,
    ...(finalPlacement && { finalPlacement }),
    dataQubits,
    encoder,
    ...(preparation.written && { poolsRejected: true }),
  };
}

/** Fills the gaps that the body has in the `acceptance` circuit, by the target's timing. */
function withDecoupling(compiled: CompiledPreparation, recipe: Recipe, target: Device): CompiledPreparation {
  const body = decouple(compiled.body, compiled.endings.acceptance, target, recipe.dynamical_decoupling ?? 'none');
  return body === compiled.body ? compiled : { ...compiled, body, dt: target.dt };
}

/** What a recipe's compiler fields ask for. */
export function compileOptionsOf(recipe: Recipe, seed: number): Omit<CompileOptions, 'weights'> {
  const { layout_method } = recipe;
  return {
    level: recipe.optimization_level,
    layout: recipe.initial_layout ?? (layout_method === 'least_error' ? 'sabre' : layout_method),
    routing: recipe.routing_method,
    approximationDegree: recipe.approximation_degree,
    seed,
  };
}

function optionsFor(protocol: Protocol, recipe: Recipe, preparation: Preparation, seed: number): CompileOptions {
  const { written, outputQubits } = preparation;
  const registers = registersOf(preparation);
  const zeros = uncompiledCircuitOf(preparation).detectors.filter(
    ({ bits, isInverted }) => bits.length === 1 && !isInverted,
  );
  const earlyBits = bitCountOf({ registers }) - outputQubits.length;
  return {
    ...compileOptionsOf(recipe, seed),
    weights: {
      scheduled: isScheduled(recipe.noise_model),
      bits: [
        ...Array.from({ length: earlyBits }, (_, bit) => ({
          weight: written ? WRITTEN_WEIGHTS.check : 1,
          readsZero: zeros.some(({ bits }) => bits[0] === bit),
        })),
        ...(written || !protocol.estimate
          ? outputQubits.map(() => WRITTEN_WEIGHTS.readout)
          : readoutWeights(protocol)
        ).map((weight) => ({ weight, readsZero: false })),
      ],
    },
  };
}

/**
 * Simplifying a written circuit can save gates, or can cancel the ones that make it fault tolerant. So above level 0
 * it is compiled both ways, and simulation decides.
 */
function waysToCompile({ optimization_level: level, layout_method }: Recipe): Partial<CompileOptions>[] {
  const count = WRITTEN_PLACEMENTS_SIMULATED[layout_method === 'least_error' ? 3 : level];
  const kept = { keepTwoQubitGates: true, mergePairs: level > 0, count };
  return level === 0 ? [kept] : [kept, { mergePairs: true, count: Math.ceil(count / 4) }];
}

/**
 * The compilations of a written circuit that keep its fault distance. If the usual ways lose it, they are routes with
 * safe swaps; and if there is none of those either, the usual ones, whose analysis says what was lost.
 */
function compileWritten(
  protocol: Protocol,
  recipe: Recipe,
  preparation: Preparation,
  target: Device,
  seed: number,
): Placed[] {
  const { state } = protocol;
  const source = toSource(protocol, preparation);
  const options = optionsFor(protocol, recipe, preparation, seed);
  const width = qubitCountOf(preparation);
  const checks = finalChecksFor(state, finalCheckOf(recipe));
  const split = (compilations: Compilation[]): Placed[] =>
    [...new Map(compilations.map((each) => [JSON.stringify(each.operations), each])).values()].map((each) =>
      splitCompilation(preparation, each),
    );
  const keeping = (some: Placed[]): Placed[] => keepingDistance(state, preparation, some, checks);
  const usual = split(
    waysToCompile(recipe).flatMap((way) => {
      try {
        return compile(source, target, { ...options, ...way });
      } catch (error) {
        // The usual router refuses so wide a circuit unless it fits as it is.
        if (width > MAX_QUBITS && error instanceof InputError) return [];
        throw error;
      }
    }),
  );
  let kept = keeping(usual);
  const layout = options.layout === 'sabre' ? options.layout : (usual.at(0)?.placement ?? options.layout);
  const count = SAFE_ROUTES[recipe.optimization_level];
  for (const isStrict of [false, true]) {
    if (kept.length > 0) break;
    const isSafe = swapRuleOf(state, preparation, width, checks, isStrict);
    kept = keeping(split(compileWithSafeSwaps(source, target, isSafe, { ...options, layout, count })));
  }
  if (kept.length + usual.length > 0) return kept.length > 0 ? kept : usual;
  throw new InfeasibleError(`no routing of its ${width} qubits was found on ${target.name}`);
}

/** Up to `count` ways to run a recipe on its target, the lowest estimated error first. Throws InfeasibleError for none. */
export function compileAlternatives(
  protocol: Protocol,
  recipe: Recipe,
  target: Device,
  seed: number,
  count = recipe.layout_method === 'least_error' ? PLACEMENTS_SIMULATED : undefined,
): CompiledPreparation[] {
  const preparation = preparationOf(protocol, recipe);
  const { written } = preparation;
  const isAsWritten = written !== undefined && isRunAsWritten(written, recipe, target);
  const finish = (placed: Placed): CompiledPreparation => {
    const compiled = withEndings(protocol, recipe, preparation, placed);
    if (!target.lattice) return withDecoupling(compiled, recipe, target);
    // Every qubit waits for the last layer, so the state is heralded already.
    return {
      ...compiled,
      ...(isAsWritten ? placeAsWritten(written, target) : placeCompiled(placed.body, placed.dataQubits, target)),
    };
  };
  if (isAsWritten) return [finish({ ...written, placement: placementOf(written) })];
  if (written) return compileWritten(protocol, recipe, preparation, target, seed).map(finish);
  const isByError = recipe.layout_method === 'least_error' && !target.lattice;
  return compile(toSource(protocol, preparation), target, {
    ...optionsFor(protocol, recipe, preparation, seed),
    count,
    unroutedCost: isByError ? logicalErrorCost(protocol, preparation, target) : undefined,
  }).map((each) => finish(splitCompilation(preparation, each)));
}

/**
 * A recipe in the target's gates: of the compiler's alternatives, the best by simulation, or the first of equals.
 * Throws InfeasibleError if it cannot run there.
 */
export function compileRecipe(protocol: Protocol, recipe: Recipe, target: Device, seed: number): CompiledPreparation {
  return bestCompilation(protocol, compileAlternatives(protocol, recipe, target, seed), recipe, target);
}

export interface FeasibleCompilation {
  compiled: CompiledPreparation;
  /** With only the couplers that the circuits use. */
  noiseDevice: Device;
}

/** The circuits that an evaluation with this seed runs, and their noise. Throws InfeasibleError if they cannot run. */
export function compileFeasible(
  protocol: Protocol,
  recipe: Recipe,
  devices: DeviceLookup,
  seed: number,
): FeasibleCompilation {
  const reason = whyInfeasible(protocol, recipe, devices);
  if (reason !== null) throw new InfeasibleError(reason);
  const compiled = compileRecipe(protocol, recipe, devices(recipe.target_backend), seed);
  return { compiled, noiseDevice: restrictNoiseDevice(compiled, assumedBy(recipe, devices(noiseBackendOf(recipe)))) };
}

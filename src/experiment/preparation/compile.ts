// A recipe to circuits on a device: the compiler offers a few compilations, and exact simulation picks one.
import { type Operation, barrier, measure } from '../../circuit/circuit.js';
import { letterOn, signedMean } from '../../circuit/pauli.js';
import { mapValues, memoised } from '../../common/collections.js';
import { InfeasibleError } from '../../common/errors.js';
import { type Compilation, type CompileOptions, compile } from '../../compile/compile.js';
import type { Device, DeviceLookup } from '../../devices/device.js';
import { isScheduled } from '../../sim/noise.js';
import { simulateForRanking } from '../measurement/exact-run.js';
import { type Preparation, type Protocol, allSettings, syndromeSizeOf } from '../protocol.js';
import { type Recipe, noiseBackendOf } from '../recipe.js';
import { type CompiledPreparation, basisChange } from './compiled.js';
import { restrictNoiseDevice, whyInfeasible } from './feasibility.js';
import { logicalErrorCost, penalisedError } from './placement-cost.js';

/** Under `least_error`, how many placements go on from the estimate to exact simulation. */
const PLACEMENTS_SIMULATED = 8;

/** What the witness loses for each unit of a data qubit's readout error, by the protocol's own estimate. */
export const readoutWeights = memoised((protocol: Protocol): number[] => {
  const { physical, code } = protocol.state;
  const witnessWith = (qubit: number, misread: number): number =>
    protocol.estimate((circuit, operator = allSettings(protocol)[circuit]) => ({
      value: signedMean(physical, operator) * (letterOn(operator, qubit) === 'I' ? 1 : 1 - 2 * misread),
      error: 0,
    })).logical_magic_witness.value;
  // Rounded, so that qubits that matter equally tie.
  return code.dataQubits.map((qubit) => Math.round(1e10 * (witnessWith(qubit, 0) - witnessWith(qubit, 1e-7))) / 1e3);
});

/** What the compiler is given. One barrier hides the encoder's state from the checks; one keeps the delivered state whole. */
function toSource({ name, state }: Protocol, preparation: Preparation): Operation[] {
  const { encoder, checks, outputQubits } = preparation;
  if (encoder.some(({ kind }) => kind !== 'gate') || checks.some(({ kind }) => kind === 'barrier')) {
    throw new RangeError(`${name}: an encoder holds only gates, and checks hold no barrier.`);
  }
  const readout = outputQubits.map((qubit, index) => measure(qubit, syndromeSizeOf(preparation) + index));
  return [...encoder, barrier(state.code.dataQubits), ...checks, barrier(outputQubits), ...readout];
}

/** Splits a compilation of `toSource` at its two barriers, and gives it an ending for each measurement setting. */
function withEndings(
  protocol: Protocol,
  syndromeSize: number,
  { operations, placement }: Compilation,
): CompiledPreparation {
  const firstBarrier = operations.findIndex((operation) => operation.kind === 'barrier');
  const lastBarrier = operations.findLastIndex((operation) => operation.kind === 'barrier');
  const dataQubits = [...operations[lastBarrier].qubits];
  const syndrome = syndromeSize > 0 ? [{ name: 'syndrome', size: syndromeSize }] : [];
  return {
    registers: [...syndrome, { name: 'readout', size: dataQubits.length }],
    body: operations.slice(0, lastBarrier).filter((operation) => operation.kind !== 'barrier'),
    endings: mapValues(allSettings(protocol), (operator) => [
      ...dataQubits.flatMap((qubit, index) => basisChange(letterOn(operator, index), qubit)),
      ...dataQubits.map((qubit, index) => measure(qubit, syndromeSize + index)),
    ]),
    placement,
    dataQubits,
    encoder: { operations: operations.slice(0, firstBarrier), dataQubits: [...operations[firstBarrier].qubits] },
  };
}

/** Up to `count` ways to run a recipe on its target, the lowest estimated error first. Throws InfeasibleError for none. */
export function compileAlternatives(
  protocol: Protocol,
  recipe: Recipe,
  target: Device,
  seed: number,
  count = recipe.layout_method === 'least_error' ? PLACEMENTS_SIMULATED : undefined,
): CompiledPreparation[] {
  const preparation = protocol.prepare(recipe);
  const syndromeSize = syndromeSizeOf(preparation);
  const { layout_method } = recipe;
  const options: CompileOptions = {
    level: recipe.optimization_level,
    layout: recipe.initial_layout ?? (layout_method === 'least_error' ? 'sabre' : layout_method),
    routing: recipe.routing_method,
    approximationDegree: recipe.approximation_degree,
    seed,
    weights: {
      scheduled: isScheduled(recipe.noise_model),
      bits: [
        ...Array.from({ length: syndromeSize }, () => ({ weight: 1, readsZero: true })),
        ...readoutWeights(protocol).map((weight) => ({ weight, readsZero: false })),
      ],
    },
    count,
    unroutedCost: layout_method === 'least_error' ? logicalErrorCost(protocol, preparation, target) : undefined,
  };
  return compile(toSource(protocol, preparation), target, options).map((each) =>
    withEndings(protocol, syndromeSize, each),
  );
}

/**
 * A recipe in the target's gates: of the compiler's alternatives, the best by exact simulation, or the first of equals.
 * Throws InfeasibleError if it cannot run there.
 */
export function compileRecipe(protocol: Protocol, recipe: Recipe, target: Device, seed: number): CompiledPreparation {
  const alternatives = compileAlternatives(protocol, recipe, target, seed);
  if (alternatives.length === 1) return alternatives[0];
  // `none` counts as `aer`, so that a recipe keeps its circuits when it drops the noise.
  const model = recipe.noise_model === 'none' ? 'aer' : recipe.noise_model;
  const values = alternatives.map((compiled) => {
    const metrics = simulateForRanking(protocol, compiled, target, model);
    if (recipe.layout_method === 'least_error') return -penalisedError(metrics);
    return metrics.acceptance_rate * metrics.logical_magic_witness;
  });
  const most = Math.max(...values);
  return alternatives[values.findIndex((value) => value >= most - 1e-12)];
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
  return { compiled, noiseDevice: restrictNoiseDevice(compiled, devices(noiseBackendOf(recipe))) };
}

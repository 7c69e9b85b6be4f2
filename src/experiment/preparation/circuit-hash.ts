// Many recipes compile to the same circuits. This hash tells which, so that a rung spends its budget on the others.
import type { Gate, Operation } from '../../circuit/circuit.js';
import { hashOf } from '../../common/hash.js';
import { isLayered } from '../../sim/models.js';
import { DEFAULT_FIGURES } from '../../devices/assumptions.js';
import { type Recipe, fieldValue, finalCheckOf, noiseBackendOf, recipeAssumptions } from '../recipe.js';
import type { CompiledPreparation } from './compiled.js';
import { trackedBy } from './tracking.js';

/** Angles that differ by rounding are equal. */
function rounded(key: string, value: unknown): unknown {
  return key === 'params' ? (value as number[]).map((angle) => Math.round(angle * 1e9)) : value;
}

/** What each qubit goes through, in order. The order of operations on different qubits is left out. */
function wiresOf(operations: readonly Operation[]): Record<number, string> {
  const wires: Record<number, string> = {};
  for (const operation of operations) {
    const text = operation.kind === 'gate' ? gateText(operation) : JSON.stringify(operation, rounded);
    for (const qubit of operation.qubits) wires[qubit] = `${wires[qubit] ?? ''}${text};`;
  }
  return wires;
}

function gateText({ name, qubits, params }: Gate): string {
  return `${name} ${qubits} ${rounded('params', params)}`;
}

/** Equal for two recipes of one protocol that run the same circuits, accept the same shots and are judged alike. */
export function hashCircuits(compiled: CompiledPreparation, recipe: Recipe, postselected: number): string {
  const { body, encoder, dataQubits } = compiled;
  // A fitted figure that is left to the device stays out, so that the hashes of 0.2.0 still hold.
  const stated = Object.entries(recipeAssumptions(recipe)).filter(
    ([field, value]) => value !== null || !(field in DEFAULT_FIGURES),
  );
  const assumed = recipe.noise_model === 'realistic' ? [Object.fromEntries(stated)] : [];
  const layered = isLayered(recipe.noise_model) ? [fieldValue(recipe, 'physical_error')] : [];
  const corrected = finalCheckOf(recipe) === 'correct' ? ['correct'] : [];
  const judging = [
    postselected,
    noiseBackendOf(recipe),
    recipe.noise_model,
    recipe.shots,
    recipe.repeats,
    ...assumed,
    ...layered,
    ...corrected,
  ];
  const tracked = Object.entries(trackedBy(compiled));
  return hashOf([wiresOf(body), dataQubits, encoder.operations.length, encoder.dataQubits, judging, ...tracked]).slice(
    0,
    16,
  );
}

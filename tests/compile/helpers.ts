import type { Operation } from '../../src/circuit/circuit.js';
import type { CompileOptions } from '../../src/compile/compile.js';
import { loadDevice } from '../../src/config/files/devices.js';
import type { Coupler, Device } from '../../src/devices/device.js';
import type { Recipe } from '../../src/experiment/recipe.js';
import { DEFAULT_RECIPE } from '../../src/protocols/index.js';

export const OPTIONS: CompileOptions = {
  level: 2,
  layout: 'sabre',
  routing: 'sabre',
  approximationDegree: 1,
  seed: 0,
  weights: { scheduled: true, bits: [] },
};

export const recipeWith = (changes: Partial<Recipe>): Recipe => ({ ...DEFAULT_RECIPE, ...changes });

export const linksIn = (operations: readonly Operation[]) =>
  operations.filter((operation) => operation.kind === 'gate' && operation.qubits.length === 2);

export const pulsesIn = (operations: readonly Operation[]) =>
  operations.filter((operation) => operation.kind === 'gate' && ['sx', 'x'].includes(operation.name));

export const qubitsIn = (operations: readonly Operation[]) =>
  [...new Set(operations.flatMap((operation) => operation.qubits))].sort((a, b) => a - b);

/** Equal qubits, joined in the given directions only. The couplers take their gates from `gates` in turn. */
export function madeUpDevice(pairs: [number, number][], gates: Coupler['gate'][] = ['cz']): Device {
  const model = loadDevice('fake_perth');
  return {
    ...model,
    name: 'made_up',
    qubits: Array.from({ length: Math.max(...pairs.flat()) + 1 }, () => structuredClone(model.qubits[0])),
    couplers: pairs.map((qubits, i) => ({
      gate: gates[i % gates.length],
      qubits,
      error: 0.01,
      duration: 1e-7,
      operational: true,
    })),
  };
}

export const line = (length: number): [number, number][] => Array.from({ length: length - 1 }, (_, i) => [i, i + 1]);

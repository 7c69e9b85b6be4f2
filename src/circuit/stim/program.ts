// A Stim file without its noise, as a device or a simulator of outcomes takes it.
import { type GateName, type Operation, gate } from '../circuit.js';
import type { Program } from '../qasm/parse.js';
import type { StimCircuit, StimStep } from './circuit.js';
import { outOfZ } from './gates.js';

/** In half-turns about Z. IBM's devices have `rz` and none of these. */
const PHASES: Partial<Record<GateName, number>> = { z: 1, s: 0.5, sdg: -0.5, t: 0.25, tdg: -0.25 };

export function isNoisy({ kind, noise, record }: StimStep): boolean {
  return (
    (kind === 'noise' && noise!.chances.some((chance, pauli) => pauli > 0 && chance > 0)) || (record?.misread ?? 0) > 0
  );
}

/** Qubits start in |0>, so a first reset is not run. Nor is what a measurement does to a qubit that is then done with. */
function operationsByStep(steps: readonly StimStep[]): (readonly Operation[])[] {
  const nextKinds = new Map<number, StimStep['kind']>();
  const firstPlaces = new Map<number, number>();
  const lists = steps.map(({ operations }) => operations);
  for (let place = steps.length - 1; place >= 0; place--) {
    const { kind, name, qubits, operations } = steps[place];
    if (kind === 'noise' || name === 'I' || name === 'II') {
      lists[place] = [];
      continue;
    }
    if (kind === 'measure' && (nextKinds.get(qubits[0]) ?? 'reset') === 'reset')
      lists[place] = operations.slice(0, operations.findIndex((each) => each.kind === 'measure') + 1);
    for (const qubit of qubits) {
      nextKinds.set(qubit, kind);
      firstPlaces.set(qubit, place);
    }
  }
  for (const place of firstPlaces.values())
    if (steps[place].kind === 'reset') lists[place] = outOfZ(steps[place].factors![0]);
  return lists.map((list) =>
    list.map((each) =>
      each.kind === 'gate' && each.name in PHASES ? gate('rz', each.qubits, [PHASES[each.name]! * Math.PI]) : each,
    ),
  );
}

export function operationsToRun(steps: readonly StimStep[]): Operation[] {
  return operationsByStep(steps).flat();
}

/** Its records are the register `rec`. Its detectors and observables are left out. */
export function programOfStim({ steps, bitCount, spareQubit, warnings }: StimCircuit): Program {
  const lists = operationsByStep(steps);
  const lines = lists.flatMap((list, place) => list.map(() => steps[place].line));
  return {
    circuit: { registers: bitCount > 0 ? [{ name: 'rec', size: bitCount }] : [], operations: lists.flat() },
    computedBits: [],
    declaredBits: bitCount,
    declaredQubits: spareQubit,
    lineOf: (place) => lines[place] ?? 1,
    warnings: [...warnings],
  };
}

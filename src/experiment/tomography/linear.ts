// The linear map between a state and the outcomes of its bases, and its inverse.
import type { PauliVector } from '../../circuit/pauli.js';
import { sum } from '../../common/statistics.js';
import { type BasisTallies, letterAt } from './bases.js';
import { type QubitReadout, type Square, responsesOf } from './readout.js';

/** One basis as a fit sees it. */
export interface BasisModel {
  /** The `pauliIndex` of the Pauli that each subset of the qubits, as a mask, measures. */
  paulis: number[];
  /** By qubit. */
  responses: Square[];
}

export function buildBasisModels(readout: readonly QubitReadout[]): BasisModel[] {
  const responses = readout.map(responsesOf);
  return Array.from({ length: 3 ** readout.length }, (_, basis) => {
    const letters = readout.map((_, qubit) => letterAt(basis, qubit));
    const paulis = [0];
    letters.forEach((letter, qubit) => paulis.push(...paulis.map((pauli) => pauli + (letter + 1) * 4 ** qubit)));
    return { paulis, responses: letters.map((letter, qubit) => responses[qubit][letter]) };
  });
}

/** Applies, in place, the tensor product of one matrix for each qubit. */
export function applyEach<List extends number[] | Float64Array>(values: List, squares: readonly Square[]): List {
  squares.forEach(([a, b, c, d], qubit) => {
    const bit = 1 << qubit;
    for (let i = 0; i < values.length; i = ((i | bit) + 1) & ~bit) {
      const low = values[i];
      values[i] = a * low + b * values[i | bit];
      values[i | bit] = c * low + d * values[i | bit];
    }
  });
  return values;
}

function inverseOf([a, b, c, d]: Square): Square {
  const determinant = a * d - b * c;
  return [d / determinant, -b / determinant, -c / determinant, a / determinant];
}

/** Each Pauli's mean over the bases that measure it. It has no bias and trace 1, but need not be positive. */
export function linearInversion(tallies: BasisTallies, models: readonly BasisModel[]): PauliVector {
  const totals = new Float64Array(tallies[0].length ** 2);
  const seen = new Float64Array(totals.length);
  models.forEach(({ paulis, responses }, basis) => {
    const shots = sum(tallies[basis]);
    applyEach([...tallies[basis]], responses.map(inverseOf)).forEach((total, mask) => {
      totals[paulis[mask]] += total / shots;
      seen[paulis[mask]]++;
    });
  });
  return totals.map((total, pauli) => total / seen[pauli]);
}

import { expect, it } from 'vitest';
import { meritsByOracle } from '../../bench/compiler.js';

it("beats Qiskit's best of five seeds in every row of the baseline, as the oracle judges", () => {
  const rows = meritsByOracle();
  expect(rows).toHaveLength(24);
  expect(rows.filter((row) => !(row.merit > row.best_merit && row.merit < 1))).toEqual([]);
});

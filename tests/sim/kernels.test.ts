import { expect, test } from 'vitest';
import { assembleKernels } from '../../scripts/simd-kernels.js';
import { gate } from '../../src/circuit/circuit.js';
import { Random } from '../../src/common/random.js';
import { plainBuffer } from '../../src/sim/fast/kernels.js';
import { SIMD_CODE } from '../../src/sim/fast/simd-code.js';
import { simdBuffer } from '../../src/sim/fast/simd.js';
import { identityTransfer, thenGate, thenRelaxation } from '../../src/sim/fast/transfer.js';

test('the WebAssembly is what its source gives; `npm run schema` writes it', async () => {
  expect(await assembleKernels()).toBe(SIMD_CODE);
});

test('the kernels in WebAssembly do what the plain ones do, which a browser runs', () => {
  const random = new Random('kernels');
  const transfer = () => {
    const made = identityTransfer();
    thenRelaxation(made, { population: 0.9, coherence: 0.8 });
    for (const each of [
      gate('rz', [0], [random.pick([0, Math.PI / 2, 0.3])]),
      gate(random.pick(['sx', 'x', 'h']), [0]),
    ])
      thenGate(made, { gate: each, depolarizing: 0.1 });
    return made;
  };
  const buffers = [plainBuffer(600), simdBuffer(600)];
  for (let trial = 0; trial < 600; trial++) {
    const width = 2 + random.below(3);
    const axes = random.shuffled([...Array(width).keys()]).slice(0, 2);
    const [entries, before] = [Array.from({ length: 600 }, () => random.normal()), [transfer(), transfer()]];
    const action = random.pick([
      { kind: 'zz', angle: random.normal() },
      { kind: 'pair', gate: random.pick(['cz', 'cx', 'ecr', 'swap']), depolarizing: 0.2 },
    ]);
    const [at, shift] = [random.below(8), random.pick([0, 4 ** width])];
    const [plain, simd] = buffers.map((buffer) => {
      buffer.entries.set(entries);
      buffer.applyTwoQubit(at, { ...action, width, axes, before });
      if (trial % 2) buffer.drop(at, at + shift, 4 ** width, 4 ** axes[0], entries);
      return buffer.entries;
    });
    expect(Math.max(...plain.map((value, i) => Math.abs(value - simd[i])))).toBeLessThan(1e-13);
  }
});

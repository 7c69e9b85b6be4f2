// Writes src/sim/fast/simd-code.ts: the two-qubit loops of kernels.ts in WebAssembly, two groups of 16 entries at a time.
import { writeFileSync } from 'node:fs';
import { packagePath } from '../src/config/files/package.js';
import { assembleKernels } from './simd-kernels.js';

writeFileSync(
  packagePath('src/sim/fast/simd-code.ts'),
  `// Written by \`npm run schema\` from scripts/simd-kernels.ts. Edit that.
export const SIMD_CODE = '${await assembleKernels()}';
`,
);

// The hash in the code version. It changes with the code that turns a recipe or its counts into a score, and not with
// comments, layout, types, or code that the judge never calls.
import { createHash } from 'node:crypto';

const JUDGE = `
  export { evaluateRecipe } from './src/experiment/evaluate.ts';
  export { evaluateCounts } from './src/experiment/measurement/shot-metrics.ts';
  export { protocolOf } from './src/protocols/index.ts';
  export { scoreMetrics } from './src/ratchet/scores/scoring.ts';
  export { scoreOnWorstDevice, transferVariants } from './src/ratchet/transfer.ts';
`;

/** `root` is the folder that holds src/. */
export async function hashJudge(root) {
  const { build } = await import('esbuild');
  const { outputFiles } = await build({
    stdin: { contents: JUDGE, resolveDir: root },
    bundle: true,
    packages: 'external',
    format: 'esm',
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: 'none',
    write: false,
  });
  return createHash('sha256').update(outputFiles[0].contents).digest('hex').slice(0, 12);
}

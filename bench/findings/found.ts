// The circuits in examples/found, and what `evaluate` makes of them.
import { readdirSync } from 'node:fs';
import { packagePath } from '../../src/config/files/package.js';
import type { CircuitAnalysis } from '../../src/experiment/analysis/analyse.js';
import { evaluateCircuit } from '../../src/index.js';

export interface FoundCircuit {
  protocol: string;
  device: string;
  /** From the package's root. */
  path: string;
}

export interface Finding extends FoundCircuit {
  analysis: Required<CircuitAnalysis>;
  hasChecks: boolean;
  /** A circuit that was searched for as heralded holds its wait, as a barrier. */
  holdsWait: boolean;
  /** Under `scheduled`, which assumes nothing beyond IBM's figures. */
  scheduledLead: number;
}

const FOLDER = 'examples/found';

/** Each file is named PROTOCOL-DEVICE.qasm. */
export function listFound(): FoundCircuit[] {
  return readdirSync(packagePath(FOLDER))
    .sort()
    .map((name) => {
      const [protocol, device] = name.replace(/\.qasm$/, '').split('-');
      return { protocol, device, path: `${FOLDER}/${name}` };
    });
}

export function judgeFound(): Finding[] {
  return listFound().map((found) => {
    const { protocol, device, path } = found;
    console.error(`Judging ${path}...`);
    const { analysis, circuits } = evaluateCircuit(packagePath(path), { protocol, device });
    const scheduled = evaluateCircuit(packagePath(path), { protocol, device, noise: 'scheduled' });
    return {
      ...found,
      analysis: analysis as Required<CircuitAnalysis>,
      hasChecks: circuits.acceptance.qasm.includes('syndrome'),
      holdsWait: circuits.acceptance.qasm.includes('barrier'),
      scheduledLead: scheduled.analysis.lead!,
    };
  });
}

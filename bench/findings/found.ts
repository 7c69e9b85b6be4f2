// The circuits in examples/found, with those of `evaluate`'s figures that the findings give.
import { readFileSync, readdirSync } from 'node:fs';
import { placePreparation } from '../../src/client/preparations/evaluate.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { findBestBareQubit } from '../../src/experiment/analysis/bare-qubit.js';
import { type HeraldedState, analyseHeralded } from '../../src/experiment/analysis/heralded.js';
import { judgeDelivered } from '../../src/experiment/measurement/delivered.js';
import { restrictNoiseDevice } from '../../src/experiment/preparation/feasibility.js';
import { assumedBy } from '../../src/experiment/recipe.js';

export interface FoundCircuit {
  protocol: string;
  device: string;
  /** From the package's root. */
  path: string;
}

interface Figures {
  lead: number;
  heralded: HeraldedState;
  /** Of the best bare qubits, with no wrong starts. */
  bareError: number;
  /** With no wait added. */
  storedError: number;
}

export interface Finding extends FoundCircuit, Figures {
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

/** The rest of an analysis takes many times as long. A test holds these to what `evaluate` prints. */
function figuresOf({ protocol: name, device, path }: FoundCircuit, noise: string): Figures {
  const { protocol, spec, compiled } = placePreparation({ circuit: packagePath(path), protocol: name, device, noise });
  const target = loadDevice(device);
  const noiseDevice = assumedBy(spec, target);
  const stored = judgeDelivered(protocol, compiled, spec, restrictNoiseDevice(compiled, noiseDevice), 0);
  const heralded = analyseHeralded(protocol, compiled, spec, { target, noiseDevice }, stored, 0);
  const bareError = findBestBareQubit(protocol.state, noiseDevice, spec.noise_model)!.checked_infidelity!;
  return { lead: bareError / heralded.logical_infidelity, heralded, bareError, storedError: stored.logical_infidelity };
}

export function judgeFound(): Finding[] {
  return listFound().map((found) => {
    console.error(`Judging ${found.path}...`);
    const qasm = readFileSync(packagePath(found.path), 'utf8');
    return {
      ...found,
      ...figuresOf(found, 'realistic'),
      hasChecks: qasm.includes('syndrome'),
      holdsWait: qasm.includes('barrier'),
      scheduledLead: figuresOf(found, 'scheduled').lead,
    };
  });
}

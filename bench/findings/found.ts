// The circuits in examples/found, with those of `evaluate`'s figures that the findings give.
import { readFileSync, readdirSync } from 'node:fs';
import { placePreparation } from '../../src/client/preparations/evaluate.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { findBestBareQubit } from '../../src/experiment/analysis/bare-qubit.js';
import { type HeraldedState, analyseHeralded } from '../../src/experiment/analysis/heralded.js';
import { qubitsUsedBy, simulateDelivered } from '../../src/experiment/measurement/delivered.js';
import { restrictNoiseDevice } from '../../src/experiment/preparation/feasibility.js';
import { assumedBy } from '../../src/experiment/recipe.js';
import { DEFAULT_PROTOCOL } from '../../src/protocols/index.js';

export interface FoundCircuit {
  protocol: string;
  device: string;
  /** From the package's root. */
  path: string;
  isWide: boolean;
}

interface Figures {
  lead: number;
  heralded: HeraldedState;
  /** Of the best bare qubits, with no wrong starts. */
  bareError: number;
  /** With no wait added. */
  storedError: number;
  qubitCount: number;
}

export interface Finding extends FoundCircuit, Figures {
  hasChecks: boolean;
  /** A circuit that was searched for as heralded holds its wait, as a barrier. */
  holdsWait: boolean;
  /** Under `scheduled`, which assumes nothing beyond IBM's figures. */
  scheduledLead: number;
}

/** The wide circuits are too wide for a density matrix, so their noise is twirled. */
const FOLDERS = ['examples/found', 'examples/found-wide'];

/** Each file is named PROTOCOL-DEVICE.qasm. */
export function listFound(): FoundCircuit[] {
  return FOLDERS.flatMap((folder) =>
    readdirSync(packagePath(folder))
      .sort()
      .map((name) => {
        const [protocol, device] = name.replace(/\.qasm$/, '').split('-');
        return { protocol, device, path: `${folder}/${name}`, isWide: folder === FOLDERS[1] };
      }),
  );
}

/** Less than the default, so that all the searches take under half an hour on two cores. */
const EFFORT: Record<string, string[]> = {
  cz_422: ['step_budget=2', 'max_challengers_per_step=3'],
  t_colour: ['step_budget=1', 'max_challengers_per_step=2'],
};

/** On the noisier devices the default, 0.4, leaves no room for more checks. */
const MIN_YIELD = ['--min-yield', '0.2'];

/** The words of the command that finds a circuit. */
export function searchFor({ protocol, device, isWide }: FoundCircuit): string[] {
  const which = protocol === DEFAULT_PROTOCOL.name ? [] : ['--protocol', protocol];
  const limits = isWide
    ? [...MIN_YIELD, ...EFFORT[protocol].flatMap((each) => ['--set', each])]
    : ['--max-qubits', '10'];
  return ['discover', ...which, '--device', device, ...limits];
}

/** The rest of an analysis takes many times as long. A test holds these to what `evaluate` prints. */
function figuresOf({ protocol: name, device, path }: FoundCircuit, noise: string): Figures {
  const { protocol, spec, compiled } = placePreparation({ circuit: packagePath(path), protocol: name, device, noise });
  const target = loadDevice(device);
  const noiseDevice = assumedBy(spec, target);
  const stored = simulateDelivered(protocol, compiled, spec, restrictNoiseDevice(compiled, noiseDevice), 0);
  const heralded = analyseHeralded(protocol, compiled, spec, { target, noiseDevice }, stored, 0);
  const bareError = findBestBareQubit(protocol.state, noiseDevice, spec.noise_model)!.checked_infidelity!;
  return {
    lead: bareError / heralded.logical_infidelity,
    heralded,
    bareError,
    storedError: stored.logical_infidelity,
    qubitCount: qubitsUsedBy(compiled).length,
  };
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

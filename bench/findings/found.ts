// The circuits in examples/found, with those of `evaluate`'s figures that the findings give.
import { readdirSync } from 'node:fs';
import { placePreparation } from '../../src/client/preparations/evaluate.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import type { Device } from '../../src/devices/device.js';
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
  qubitCount: number;
}

export interface Finding extends FoundCircuit, Figures {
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

/** Where a search is not the default one. A narrow circuit is slow to judge, and cultivation keeps few of its shots. */
const NARROW = '--max-qubits 10 --set step_budget=3';
const CULTIVATION = '--min-yield 0.2 --set step_budget=1 --set max_challengers_per_step=2';

/** The words of the command that finds a circuit. */
export function searchFor({ protocol, device, isWide }: FoundCircuit): string[] {
  if (protocol === DEFAULT_PROTOCOL.name) return ['discover', '--device', device];
  const limits = !isWide ? NARROW : protocol === 't_colour' ? CULTIVATION : '';
  return `discover --protocol ${protocol} --device ${device} ${limits}`.trim().split(' ');
}

type Placed = Pick<ReturnType<typeof placePreparation>, 'protocol' | 'spec' | 'compiled'> & {
  devices: { target: Device; noiseDevice: Device };
};

export function placeFound({ protocol, device, path }: FoundCircuit, noise: string): Placed {
  const placed = placePreparation({ circuit: packagePath(path), protocol, device, noise });
  const target = loadDevice(device);
  return { ...placed, devices: { target, noiseDevice: assumedBy(placed.spec, target) } };
}

/** The rest of an analysis takes many times as long. A test holds these to what `evaluate` prints. */
function figuresOf(found: FoundCircuit, noise: string): Figures {
  const { protocol, spec, compiled, devices } = placeFound(found, noise);
  const { noiseDevice } = devices;
  const stored = simulateDelivered(protocol, compiled, spec, restrictNoiseDevice(compiled, noiseDevice), 0);
  const heralded = analyseHeralded(protocol, compiled, spec, devices, stored, 0);
  const bareError = findBestBareQubit(protocol.state, noiseDevice, spec.noise_model)!.checked_infidelity!;
  return {
    lead: bareError / heralded.logical_infidelity,
    heralded,
    bareError,
    qubitCount: qubitsUsedBy(compiled).length,
  };
}

export function judgeFound(): Finding[] {
  return listFound().map((found) => {
    console.error(`Judging ${found.path}...`);
    return { ...found, ...figuresOf(found, 'realistic'), scheduledLead: figuresOf(found, 'scheduled').lead };
  });
}

// Public runs on IBM's devices. They are other people's, and are not in this repository.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Circuit, Outcomes } from '../src/circuit/circuit.js';
import { parseQasm } from '../src/circuit/qasm/parse.js';
import { sum } from '../src/common/statistics.js';
import { loadDevice } from '../src/config/files/devices.js';
import { packagePath } from '../src/config/files/package.js';
import type { CountedRun } from '../src/sim/fit/figures.js';
import { simulateNoiseless } from '../src/sim/noiseless.js';

export const RUN_FOLDERS = {
  /** Readout, waits and single checks. */
  plain: process.env.QRATCHET_HARDWARE_RUNS ?? packagePath('../shared/reference/hardware-runs'),
  /** Circuits that detect errors. */
  detecting: process.env.QRATCHET_DETECTING_RUNS ?? packagePath('../shared/reference/detecting-runs'),
};

export const hasPublicRuns = (): boolean => Object.values(RUN_FOLDERS).every((folder) => existsSync(folder));

/** A run's JSON file. */
interface RunFile {
  device: string;
  kind: string;
  counts: Outcomes;
  repository: string;
  licence: string;
  /** The outcomes with no noise, and the wrong ones that one Pauli fault or misread can give. */
  ideal?: string[];
  one_fault?: string[];
  /** A shot is kept if these bits are 0, and these sets of bits even. */
  accept?: { zero?: number[]; even?: number[][] };
}

export const EVENTS = ['wrong', 'kept and wrong', 'two faults', 'stuck at 1'] as const;
export type RunEvent = (typeof EVENTS)[number];

export interface PublicRun extends CountedRun {
  kind: string;
  /** The folder of its author and device. */
  source: string;
  credit: string;
  eventsOf(outcome: string): RunEvent[];
}

const bitAt = (outcome: string, bit: number): number => Number(outcome.at(-1 - bit));

/** Whether a qubit that is read three times or more gave 1 each time, while those that are read once are right. */
function stuckTest({ operations }: Circuit, ideal: readonly string[]): (outcome: string) => boolean {
  const bitsByQubit = new Map<number, number[]>();
  for (const each of operations)
    if (each.kind === 'measure')
      bitsByQubit.set(each.qubits[0], [...(bitsByQubit.get(each.qubits[0]) ?? []), each.bit]);
  const repeated = [...bitsByQubit.values()].filter(({ length }) => length >= 3);
  const single = [...bitsByQubit.values()].filter(({ length }) => length === 1).flat();
  return (outcome) =>
    repeated.some((bits) => bits.every((bit) => bitAt(outcome, bit) === 1)) &&
    ideal.some((right) => single.every((bit) => bitAt(outcome, bit) === bitAt(right, bit)));
}

function readRun(folder: string, file: string): PublicRun {
  const run: RunFile = JSON.parse(readFileSync(join(folder, file.replace(/qasm$/, 'json')), 'utf8'));
  const circuit = parseQasm(readFileSync(join(folder, file), 'utf8'), file);
  const ideal = run.ideal ?? Object.entries(simulateNoiseless(circuit)).flatMap(([bits, p]) => (p > 1e-9 ? bits : []));
  const checks = run.accept && [...(run.accept.zero ?? []).map((bit) => [bit]), ...(run.accept.even ?? [])];
  const isStuck = stuckTest(circuit, ideal);
  const eventsOf = (outcome: string): RunEvent[] => {
    if (ideal.includes(outcome)) return [];
    const isKept = checks?.every((bits) => sum(bits.map((bit) => bitAt(outcome, bit))) % 2 === 0);
    const holds = [true, isKept, run.one_fault?.includes(outcome) === false, isStuck(outcome)];
    return EVENTS.filter((_, k) => holds[k]);
  };
  return {
    circuit,
    device: loadDevice(join(folder, run.device)),
    counts: run.counts,
    kindOf: (outcome) => eventsOf(outcome).join(),
    kind: run.kind,
    source: dirname(file),
    credit: `${run.repository}, ${run.licence}`,
    eventsOf,
  };
}

export function readPublicRuns(folder: string): PublicRun[] {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.qasm'));
  return files.sort().map((file) => readRun(folder, file));
}

/** How many of a run's shots are this event, if its outcomes have these weights. */
export function shotsOf(run: PublicRun, event: RunEvent, weights: Outcomes): number {
  const held = Object.entries(weights).map(([outcome, weight]) => (run.eventsOf(outcome).includes(event) ? weight : 0));
  return (sum(held) / sum(Object.values(weights))) * sum(Object.values(run.counts));
}

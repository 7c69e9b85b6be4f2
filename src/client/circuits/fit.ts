// Reads a user's circuits with their counts, fits a device to them, and writes it.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { deadPartsIn } from '../../circuit/calibration.js';
import { type Outcomes, bitCountOf } from '../../circuit/circuit.js';
import { withComputedBits } from '../../circuit/qasm/computed-bits.js';
import { distinct, groupBy } from '../../common/collections.js';
import { InputError, withFileName } from '../../common/errors.js';
import { FROZEN_CALIBRATION } from '../../config/files/calibration-files.js';
import { readManifest } from '../../config/files/circuit-folder.js';
import { parseCircuitCounts, parsePlainCounts, readCountsText } from '../../config/files/counts/read.js';
import { loadDevice } from '../../config/files/devices.js';
import { warnOfFile } from '../../config/files/warnings.js';
import { prepareFolder, refuseToReplace, writeAtomically } from '../../config/files/write.js';
import type { Device } from '../../devices/device.js';
import { doubtOfBitOrder } from '../../sim/bit-order.js';
import { type DeviceFit, type NamedRun, fitDevice } from '../../sim/fit/device.js';
import { simulate } from '../../sim/simulate.js';
import { type CircuitFile, readCircuitFor } from './for-device.js';

export interface FitRequest {
  /** Files of OpenQASM, or folders of them. */
  circuits: readonly string[];
  /** One file for all the circuits. Without it, each circuit's counts lie beside it. */
  counts?: string;
  device?: string;
  out?: string;
}

export interface FittedDevice extends DeviceFit {
  device: string;
  /** The folder that was written. */
  path: string | null;
}

const stemOf = (path: string): string => path.replace(/\.\w+$/, '');
const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;

function circuitsAt(path: string): string[] {
  if (!isFolder(path)) return [path];
  const names = readdirSync(path).filter((name) => /^[^.].*\.qasm3?$/i.test(name));
  if (names.length === 0) throw new InputError(`${path}: it holds no .qasm file. Name the circuits as they ran.`);
  return names.sort().map((name) => join(path, name));
}

function calibrationOf({ circuits: [first], device }: FitRequest): Device {
  const found =
    device === undefined ? readManifest(isFolder(first) ? first : dirname(first))?.device : loadDevice(device);
  if (!found) throw new InputError(`${first} does not say where it ran. Add --device, with that day's calibration.`);
  if (found.lattice)
    throw new InputError(`${found.name} is abstract, and has no calibration to fit. Name a real device.`);
  return found;
}

interface PredictedFile extends CircuitFile {
  /** Under the calibration, before any fit. */
  predicted: Outcomes;
}

function readAsItRan(path: string, device: Device): PredictedFile {
  const file = readCircuitFor(path, device);
  if (file.whyCompiled)
    throw new InputError(`${path}: ${file.whyCompiled}. Give the circuit as it ran, in the device's gates and qubits.`);
  const { operations } = file.circuit;
  if (!operations.some(({ kind }) => kind === 'measure'))
    throw new InputError(`${path}: it measures nothing, so it has no counts.`);
  if (bitCountOf(file.circuit) > file.declaredBits)
    throw new InputError(
      `${path}: it computes a bit from a result that it overwrites. Give each measurement its own bit.`,
    );
  const dead = deadPartsIn(operations, device);
  if (dead.length > 0)
    warnOfFile(`${path} uses dead parts of ${device.name}, which a fit leaves dead: ${dead.join(', ')}.`);
  const measured = withFileName(path, () => simulate(file.circuit, device, 'realistic'));
  return { ...file, predicted: withComputedBits(measured, file.computedBits, file.declaredBits) };
}

function countsBeside({ path, circuit }: CircuitFile): Outcomes {
  const found = ['json', 'csv'].map((ending) => `${stemOf(path)}.${ending}`).find((each) => existsSync(each));
  if (!found) throw new InputError(`${path} has no counts. Add --counts FILE, or put them in ${stemOf(path)}.json.`);
  return parsePlainCounts(readCountsText(found), found, circuit.registers);
}

function countsIn(path: string, files: readonly CircuitFile[]): Outcomes[] {
  const { registers } = files[0].circuit;
  if (files.length === 1) return [parsePlainCounts(readCountsText(path), path, registers)];
  const names = files.map((file) => stemOf(basename(file.path)));
  if (distinct(names).length < names.length || distinct(files.map(({ circuit }) => circuit.registers)).length > 1) {
    throw new InputError(
      `--counts: one file serves only circuits with unlike names and the same registers. Put each one's counts beside it, as in ${stemOf(files[0].path)}.json.`,
    );
  }
  const byName = parseCircuitCounts(
    readCountsText(path),
    path,
    Object.fromEntries(names.map((name) => [name, name])),
    registers,
  );
  return names.map((name) => byName[name]);
}

/** A bit that the circuit computes from others tells nothing more, and is 0 in a simulation. Any other must be measured to be 1. */
function measuredPart({ circuit, computedBits, path }: CircuitFile, counts: Outcomes): Outcomes {
  const measured = new Set(circuit.operations.flatMap((each) => (each.kind === 'measure' ? each.bit : [])));
  const part: Outcomes = {};
  for (const [outcome, count] of Object.entries(counts)) {
    const digits = [...outcome].map((digit, place) => {
      const bit = outcome.length - 1 - place;
      if (computedBits.some((each) => each.bit === bit)) return '0';
      if (digit === '1' && count > 0 && !measured.has(bit))
        throw new InputError(`${path} never measures bit ${bit}, but its counts have ${outcome}. Bit 0 is rightmost.`);
      return digit;
    });
    part[digits.join('')] = (part[digits.join('')] ?? 0) + count;
  }
  return part;
}

/** Circuits with the same registers are judged together, and failing that one by one, since each may have its own file. */
function warnOfBitOrder(files: readonly PredictedFile[], counts: readonly Outcomes[]): void {
  const runs = files.map((file, k) => ({ ...file, counts: counts[k] }));
  const warnOf = (some: typeof runs): boolean => {
    const doubt = doubtOfBitOrder(some, some[0].circuit.registers);
    if (doubt) warnOfFile(`${some[0].path}${some.length > 1 ? ` and ${some.length - 1} more` : ''}: ${doubt}`);
    return doubt !== null;
  };
  for (const group of groupBy(runs, ({ circuit }) => JSON.stringify(circuit.registers)).values())
    if (!warnOf(group) && group.length > 1) for (const run of group) warnOf([run]);
}

/** A folder is one device, and a fit replaces only an earlier fit. */
function checkOut(out: string, { device }: FitRequest): void {
  if (device !== undefined && [out, join(out, FROZEN_CALIBRATION)].some((path) => resolve(path) === resolve(device)))
    throw new InputError(`--out ${out}: that is the calibration that the fit starts from. Name another folder.`);
  prepareFolder(out, '--out');
  const other = readdirSync(out).find((file) => /^(conf|prop).*\.json$/i.test(file));
  if (other) throw new InputError(`--out ${out}: it holds ${other}, and a folder is one device. Name another.`);
  refuseToReplace(join(out, FROZEN_CALIBRATION), '--out', (text) => text.includes('"fitted":'));
}

export function fitToFiles(request: FitRequest): FittedDevice {
  const calibration = calibrationOf(request);
  // The same counts twice would seem twice as sure.
  const paths = [...new Map(request.circuits.flatMap(circuitsAt).map((path) => [resolve(path), path])).values()];
  const files = paths.map((path) => readAsItRan(path, calibration));
  const counts = request.counts === undefined ? files.map(countsBeside) : countsIn(request.counts, files);
  warnOfBitOrder(files, counts);
  const runs = files.map((file, k): NamedRun => ({
    name: file.path,
    circuit: file.circuit,
    counts: measuredPart(file, counts[k]),
  }));
  const { out } = request;
  if (out !== undefined) checkOut(out, request);
  const { fit, device } = fitDevice(runs, calibration);
  if (out !== undefined) writeAtomically(join(out, FROZEN_CALIBRATION), `${JSON.stringify(device)}\n`);
  return { device: calibration.name, ...fit, path: out === undefined ? null : resolve(out) };
}

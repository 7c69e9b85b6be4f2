// A user's circuit as a device would run it: as written if it can be, and otherwise compiled.
import { deadPartsIn, nativeFormsOf, whyNotNative } from '../../circuit/calibration.js';
import { type Circuit, barrier, flattenBranches } from '../../circuit/circuit.js';
import type { Program } from '../../circuit/qasm/parse.js';
import { InfeasibleError, InputError } from '../../common/errors.js';
import { parseCircuit, readCircuitText } from '../../config/files/circuits.js';
import { type Device, isDeadCoupler } from '../../devices/device.js';
import type { StateCircuit } from '../../experiment/tomography/state-circuit.js';

export interface CircuitFile extends Program {
  path: string;
  text: string;
  /** Why the device cannot run it as written; null if it can, or if there is no device. */
  whyCompiled: string | null;
}

/** What a result says of the compilation that it rests on. */
export interface CompilationNote {
  reason: string;
  /** For each qubit that the circuit uses, by its number there, the physical qubit that it starts on. */
  layout: Record<number, number>;
  two_qubit_count: number;
  depth: number;
}

export function describeCompilation({ reason, layout }: CompilationNote): string {
  const places = Object.entries(layout).map(([qubit, physical]) => `${qubit} on ${physical}`);
  return `The circuit was compiled first, since ${reason}. Its qubits start so: ${places.join(', ')}.`;
}

export function readCircuitFor(path: string, device: Device | null): CircuitFile {
  const text = readCircuitText(path);
  const forms = device ? nativeFormsOf(device) : [];
  const program = parseCircuit(text, path, forms);
  const whyCompiled = device && whyNotNative(program.circuit.operations, device);
  return { ...(whyCompiled && forms.length > 0 ? parseCircuit(text, path) : program), path, text, whyCompiled };
}

/** Physical qubits stay where they are named, if those are alive and coupled as the circuit needs. */
function staysInPlace({ circuit, declaredQubits, path }: CircuitFile, device: Device): boolean {
  if (declaredQubits > 0) return false;
  const operations = flattenBranches(circuit.operations).filter(({ kind }) => kind !== 'barrier' && kind !== 'delay');
  const outside = operations.flatMap(({ qubits }) => qubits).find((qubit) => qubit >= device.qubits.length);
  if (outside !== undefined) {
    throw new InputError(
      `${path}: ${device.name} has no qubit ${outside}. Use qubits 0 to ${device.qubits.length - 1}.`,
    );
  }
  const live = device.couplers.filter((coupler) => !isDeadCoupler(coupler));
  const pairs = new Set(live.flatMap(({ qubits: [a, b] }) => [`${a},${b}`, `${b},${a}`]));
  return (
    deadPartsIn(operations, device).length === 0 &&
    operations.every(({ qubits }) => qubits.length < 2 || pairs.has(qubits.join()))
  );
}

async function compiled(
  file: CircuitFile,
  circuit: Circuit,
  device: Device,
  held: readonly number[],
): Promise<{ circuit: Circuit; compilation: CompilationNote }> {
  // The compiler is loaded only when it is needed, for a quick start.
  const { placeCircuit } = await import('./compile.js');
  const request = { held, staysInPlace: staysInPlace(file, device) };
  try {
    const { circuit: placed, layout, two_qubit_count, depth } = placeCircuit(circuit, device, request);
    return { circuit: placed, compilation: { reason: file.whyCompiled!, layout, two_qubit_count, depth } };
  } catch (error) {
    if (!(error instanceof InfeasibleError || error instanceof InputError)) throw error;
    const cause = error.message.replace(/\.$/, '');
    throw new InputError(`${file.path}: ${file.whyCompiled}, and the circuit cannot be compiled for it: ${cause}.`);
  }
}

export async function circuitOnDevice(
  file: CircuitFile,
  device: Device,
): Promise<{ circuit: Circuit; compilation?: CompilationNote }> {
  return file.whyCompiled ? compiled(file, file.circuit, device, []) : { circuit: file.circuit };
}

/** `state` is a part of the file's circuit. Its qubits are followed to where they end. */
export async function stateOnDevice(
  file: CircuitFile,
  state: StateCircuit,
  device: Device,
): Promise<{ state: StateCircuit; compilation?: CompilationNote }> {
  if (!file.whyCompiled) return { state };
  const marked = { registers: state.registers, operations: [...state.operations, barrier(state.qubits)] };
  const { circuit, compilation } = await compiled(file, marked, device, state.qubits);
  const { qubits } = circuit.operations.findLast(({ kind }) => kind === 'barrier')!;
  return { state: { ...state, operations: circuit.operations, qubits }, compilation };
}

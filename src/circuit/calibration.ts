import { InputError } from '../common/errors.js';
import {
  type Device,
  type GateFigures,
  findCoupler,
  gateNamesOf,
  isDeadCoupler,
  isDeadQubit,
} from '../devices/device.js';
import { type Gate, type Operation, type PlainOperation, flattenBranches } from './circuit.js';

const EXACT: GateFigures = { error: 0, duration: 0 };

/** An operation's reported error and length. One that the device lacks is refused, never free. */
export function errorAndDuration(operation: PlainOperation, device: Device): GateFigures {
  for (const index of operation.qubits) {
    if (index >= device.qubits.length) {
      throw new InputError(`${device.name} has no qubit ${index}. Use qubits 0 to ${device.qubits.length - 1}.`);
    }
  }
  const qubit = device.qubits[operation.qubits[0]];
  switch (operation.kind) {
    case 'gate':
      return gateFigures(operation, device) ?? refuseGate(operation, device);
    case 'measure':
      return { error: qubit.readoutError, duration: qubit.readoutDuration };
    case 'reset':
      if (qubit.gates.reset) return qubit.gates.reset;
      throw new InputError(`${device.name} has no reset on qubit ${operation.qubits[0]}. Use a fresh qubit.`);
    case 'delay':
      if (operation.unit === 'dt' && device.dt === 0) {
        throw new InputError(`${device.name} states no dt. Give the delay in ns, us, ms or s.`);
      }
      return { error: 0, duration: operation.duration * (operation.unit === 'dt' ? device.dt : 1) };
    case 'barrier':
      return EXACT;
  }
}

function gateFigures({ name, qubits }: Gate, device: Device): GateFigures | undefined {
  const { gates } = device.qubits[qubits[0]];
  if (device.lattice && qubits.length === 1) return gates.u;
  if (device.lattice) {
    const [a, b] = qubits;
    return name === 'cx' || name === 'cz'
      ? (findCoupler(device, 'cz', a, b) ?? findCoupler(device, 'cz', b, a))
      : undefined;
  }
  if (name === 'rz' || (name === 'p' && gates.u)) return EXACT;
  if (qubits.length === 1) return gates[name as keyof typeof gates];
  const coupler = findCoupler(device, name, qubits[0], qubits[1]);
  return name === 'rzz' ? coupler?.rzz : coupler;
}

/** The first gate or qubit that the device lacks, as a clause; null if it has them all. */
export function whyNotNative(operations: readonly Operation[], device: Device): string | null {
  for (const operation of flattenBranches(operations)) {
    const outside = operation.qubits.find((qubit) => qubit >= device.qubits.length);
    if (outside !== undefined) return `${device.name} has no qubit ${outside}`;
    if (operation.kind === 'gate' && !gateFigures(operation, device)) return lacking(operation, device);
  }
  return null;
}

/** The gates that the reader must leave in the form in which this device runs them. */
export function nativeFormsOf({ qubits, couplers }: Device): string[] {
  return [...(couplers.some(({ rzz }) => rzz) ? ['rzz'] : []), ...(qubits.some(({ gates }) => gates.u) ? ['u2'] : [])];
}

function lacking({ name, qubits }: Gate, device: Device): string {
  return `${device.name} has no ${name} on qubit${qubits.length > 1 ? 's' : ''} ${qubits.join(', ')}`;
}

function refuseGate(gate: Gate, device: Device): never {
  const { name, qubits } = gate;
  const offered = gateNamesOf(device);
  let fix = `Compile the circuit to its gates: ${offered.join(', ')}.`;
  if (device.lattice) {
    fix = 'It runs cx and cz on neighbours, and any one-qubit gate. Compile the circuit for it.';
  } else if (qubits.length === 2 && offered.includes(name)) {
    const reversed = findCoupler(device, name, qubits[1], qubits[0]);
    fix = reversed
      ? `It runs only the other way, on ${reversed.qubits.join(', ')}.`
      : 'Use two qubits that it couples.';
  }
  throw new InputError(`${lacking(gate, device)}. ${fix}`);
}

/** The dead parts that the operations use, such as "qubit 146" and "coupler 3-4". Waiting is not use. */
export function deadPartsIn(operations: readonly Operation[], device: Device): string[] {
  const parts = new Set<string>();
  for (const operation of flattenBranches(operations)) {
    if (operation.kind === 'barrier' || operation.kind === 'delay') continue;
    const { qubits } = operation;
    for (const qubit of qubits) if (isDeadQubit(device.qubits[qubit])) parts.add(`qubit ${qubit}`);
    if (operation.kind !== 'gate' || qubits.length < 2) continue;
    const coupler = findCoupler(device, operation.name, qubits[0], qubits[1]);
    if (coupler && isDeadCoupler(coupler)) parts.add(`coupler ${Math.min(...qubits)}-${Math.max(...qubits)}`);
  }
  return [...parts];
}

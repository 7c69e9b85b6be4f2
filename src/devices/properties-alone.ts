// A device from its properties or its calibration table, with no configuration to say what it offers.
import { formatNumber } from '../common/format.js';
import type { Device } from './device.js';
import { parseProperties } from './ibm-documents.js';
import { type Assume, deviceFromIbm } from './ibm-reader.js';

/** As Qiskit does by default, it leaves out the fractional gates `rx` and `rzz`. */
const USUAL_GATES = ['id', 'rz', 'sx', 'x', 'u1', 'u2', 'u3', 'cx', 'ecr', 'cz'];
const USUAL_REPETITION_MICROSECONDS = 250;

/** `namesake` finds a known device by IBM's name for it. That lends what only a configuration holds. */
export function deviceFromProperties(
  json: unknown,
  defaultName: string,
  namesake: (name: string) => Device | undefined,
  assume: Assume,
): Device {
  const properties = parseProperties(json);
  const name = properties.backend_name || defaultName;
  const listed = new Set(properties.gates.map(({ gate }) => gate));
  const basis_gates = USUAL_GATES.filter((gate) => listed.has(gate));
  const pairsOf = (name: string): number[][] =>
    properties.gates.flatMap(({ gate, qubits }) => (gate === name ? [qubits] : []));
  const configuration = {
    backend_name: name,
    n_qubits: properties.qubits.length,
    basis_gates,
    supported_instructions: ['reset', 'if_else'],
    gates: basis_gates.map((gate) => ({ name: gate, coupling_map: pairsOf(gate) })),
    default_rep_delay: USUAL_REPETITION_MICROSECONDS,
  };
  const hasResetLength = listed.has('reset');
  const device = deviceFromIbm(
    configuration,
    properties,
    (what) => (hasResetLength || !what.includes('reset')) && assume(what),
  );
  if (!hasResetLength) {
    assume('a reset takes as long as a readout and an x');
    for (const { gates, readoutDuration } of device.qubits)
      gates.reset = { error: 0, duration: readoutDuration + (gates.x?.duration ?? 0) };
  }
  const known = namesake(name);
  if (known?.qubits.length !== device.qubits.length) {
    assume(`it runs reset and "if", and waits ${USUAL_REPETITION_MICROSECONDS} us between shots`);
    return device;
  }
  assume(
    `dt (${formatNumber(known.dt * 1e9)} ns), the wait between shots, and whether it runs reset and "if" are as on ${known.name}`,
  );
  const { processor, dt, repetitionDelay, hasIf, timing } = known;
  if (!hasResetLength && !known.qubits[0].gates.reset) for (const { gates } of device.qubits) delete gates.reset;
  return { ...device, processor, dt, repetitionDelay, hasIf, ...(timing && { timing }) };
}

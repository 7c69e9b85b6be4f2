// A job's circuits as each of IBM's two programs takes them. Neither is asked to change a circuit.
import { deflateSync } from 'node:zlib';
import { IbmError } from './http.js';
import type { Program } from './settings.js';

export type Pubs = readonly { qasm: string; shots: number }[];

/** No parameter values, as Qiskit sends them and IBM's model wants them: an empty array in NumPy's file format. */
function emptyArray(): object {
  // Padded so that the header ends at a multiple of 64 bytes.
  const header = `${"{'descr': '<f8', 'fortran_order': False, 'shape': (0,), }".padEnd(117)}\n`;
  const file = Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, 'latin1');
  return { __type__: 'ndarray', __value__: deflateSync(file).toString('base64') };
}

function samplerParams(pubs: Pubs, rep_delay: number | null): object {
  const options = {
    dynamical_decoupling: { enable: false },
    twirling: { enable_gates: false, enable_measure: false },
    ...(rep_delay !== null && { execution: { rep_delay } }),
  };
  const noValues = emptyArray();
  return { version: 2, support_qiskit: false, pubs: pubs.map(({ qasm, shots }) => [qasm, noValues, shots]), options };
}

/** Version 2.0 is the first to take OpenQASM. */
function executorParams(pubs: Pubs, rep_delay: number | null): object {
  const [{ shots }] = pubs;
  if (pubs.some((pub) => pub.shots !== shots)) {
    throw new IbmError('The executor program takes one number of shots a job, and these circuits have several', 400);
  }
  const noArguments = { dtype: 'f64', shape: [0], data: deflateSync(Buffer.alloc(0)).toString('base64') };
  const items = pubs.map(() => ({ item_type: 'circuit', shape: [], circuit_arguments: noArguments }));
  const circuits = { data: pubs.map(({ qasm }) => qasm) };
  const options = rep_delay === null ? {} : { rep_delay };
  return { schema_version: 'v2.0', options, quantum_program: { shots, circuits, items } };
}

/** `repDelay` is in seconds; null leaves it to the device. */
export function paramsFor(program: Program, pubs: Pubs, repDelay: number | null = null): object {
  return program === 'sampler' ? samplerParams(pubs, repDelay) : executorParams(pubs, repDelay);
}

// A job's circuits as each of IBM's two programs takes them. Neither is asked to change a circuit.
import { deflateSync } from 'node:zlib';
import { IbmError } from './http.js';
import type { Program } from './settings.js';

export type Pubs = readonly { qasm: string; shots: number }[];

function samplerParams(pubs: Pubs): object {
  const options = { dynamical_decoupling: { enable: false }, twirling: { enable_gates: false, enable_measure: false } };
  return { version: 2, support_qiskit: false, pubs: pubs.map(({ qasm, shots }) => [qasm, null, shots]), options };
}

/** Version 2.0 is the first to take OpenQASM. */
function executorParams(pubs: Pubs): object {
  const [{ shots }] = pubs;
  if (pubs.some((pub) => pub.shots !== shots)) {
    throw new IbmError(
      'The executor program takes one number of shots a job. Make expensive_shots 100000 or less, or a multiple of it',
      400,
    );
  }
  const noArguments = { dtype: 'f64', shape: [0], data: deflateSync(Buffer.alloc(0)).toString('base64') };
  const items = pubs.map(() => ({ item_type: 'circuit', shape: [], circuit_arguments: noArguments }));
  const circuits = { data: pubs.map(({ qasm }) => qasm) };
  return { schema_version: 'v2.0', options: {}, quantum_program: { shots, circuits, items } };
}

export function paramsFor(program: Program, pubs: Pubs): object {
  return program === 'sampler' ? samplerParams(pubs) : executorParams(pubs);
}

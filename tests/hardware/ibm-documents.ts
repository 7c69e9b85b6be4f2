// Devices and results in the forms that IBM serves.
import { deflateSync } from 'node:zlib';
import type { Register } from '../../src/circuit/circuit.js';
import { type Device, gateNamesOf } from '../../src/devices/device.js';

export function configurationOf(device: Device): object {
  const gates = gateNamesOf(device);
  return {
    n_qubits: device.qubits.length,
    basis_gates: gates.filter((gate) => gate !== 'reset'),
    supported_instructions: [...gates, 'measure', 'delay', ...(device.hasIf ? ['if_else'] : [])],
    coupling_map: device.couplers.map(({ qubits }) => qubits),
    dt: device.dt * 1e9,
    default_rep_delay: device.repetitionDelay * 1e6,
    dynamic_reprate_enabled: true,
    rep_delay_range: [0, 2e6 * device.repetitionDelay],
  };
}

export function propertiesOf(device: Device, date: string): object {
  const figure = (name: string, value: number | null, unit = '', scale = 1) =>
    value === null ? [] : [{ name, value: value * scale, unit, date }];
  const gate = (name: string, qubits: number[], { error, duration }: { error: number; duration: number }) => ({
    gate: name,
    qubits,
    parameters: [...figure('gate_error', error), ...figure('gate_length', duration, 'ns', 1e9)],
  });
  return {
    last_update_date: date,
    qubits: device.qubits.map((qubit) => [
      ...figure('T1', qubit.t1, 'us', 1e6),
      ...figure('T2', qubit.t2, 'us', 1e6),
      ...figure('readout_error', qubit.readoutError),
      ...figure('prob_meas1_prep0', qubit.probMeas1Prep0),
      ...figure('prob_meas0_prep1', qubit.probMeas0Prep1),
      ...figure('readout_length', qubit.readoutDuration, 'ns', 1e9),
    ]),
    gates: [
      ...device.qubits.flatMap(({ gates }, i) => Object.entries(gates).map(([name, each]) => gate(name, [i], each))),
      ...device.couplers.map((coupler) => gate(coupler.gate, coupler.qubits, coupler)),
    ],
  };
}

/** One circuit's shots. Each is all its bits as a number, the first register lowest. */
export interface Sampled {
  registers: readonly Register[];
  shots: number[];
}

function byRegister({ registers, shots }: Sampled, encode: (values: number[], size: number) => object): object {
  let low = 0;
  const entries = registers.map(({ name, size }) => {
    const values = shots.map((shot) => (shot >> low) % 2 ** size);
    low += size;
    return [name, encode(values, size)] as const;
  });
  // Nothing promises that the keys come in the order declared.
  return Object.fromEntries(entries.reverse());
}

export const wrap = (__type__: string, __value__: unknown) => ({ __type__, __value__ });

function npy(values: number[]): string {
  const header = `{'descr': '|u1', 'fortran_order': False, 'shape': (${values.length}, 1), }\n`;
  const start = Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(header.length)}\x00${header}`, 'latin1');
  return deflateSync(Buffer.concat([start, Buffer.from(values)])).toString('base64');
}

function packed(values: number[], size: number): string {
  const bytes = Buffer.alloc(Math.ceil((values.length * size) / 8));
  for (let i = 0; i < values.length * size; i++)
    bytes[i >> 3] |= ((values[Math.floor(i / size)] >> (i % size)) & 1) << (i % 8);
  return deflateSync(bytes).toString('base64');
}

/** For registers of up to 8 bits. */
export const RESULT_SHAPES = {
  plain: (circuits: Sampled[]) => ({
    results: circuits.map((each) => ({
      data: byRegister(each, (values, num_bits) => ({ samples: values.map((v) => `0x${v.toString(16)}`), num_bits })),
      metadata: {},
    })),
  }),
  qiskit: (circuits: Sampled[]) =>
    wrap('PrimitiveResult', {
      pub_results: circuits.map((each) => {
        const fields = byRegister(each, (values, num_bits) =>
          wrap('BitArray', { array: wrap('ndarray', npy(values)), num_bits }),
        );
        return wrap('SamplerPubResult', {
          data: wrap('DataBin', { field_names: Object.keys(fields), shape: [], fields }),
        });
      }),
    }),
  executor: (circuits: Sampled[]) => ({
    data: circuits.map((each) => ({
      results: byRegister(each, (values, size) => ({
        dtype: 'bool',
        shape: [values.length, size],
        data: packed(values, size),
      })),
    })),
  }),
};

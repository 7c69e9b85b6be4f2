// Made-up files in the forms that people hold, for the readers' tests and their fuzzing.
import { deflateSync } from 'node:zlib';

/** Three qubits in a line, as IBM's platform writes them now. */
export const TABLE = `"Qubit","T1 (us)","T2 (us)","Readout assignment error","Prob meas0 prep1","Prob meas1 prep0","Readout length (ns)","ID error","Single-qubit gate length (ns)","RX error","√x (sx) error","Pauli-X error","CZ error","Gate length (ns)","Operational"
"0","101.5","81","0.011","0.015","0.007","1560","0.0002","24","0.0002","0.0002","0.0002","1:0.003","1:68","Yes"
"1","122.5","92","0.021","0.03","0.012","1560","0.0003","24","0.0003","0.0003","0.0003","2:0.005;0:0.003","2:84;0:68","Yes"
"2","143.5","63","0.031","0.04","0.022","1560","0.0004","24","0.0004","0.0004","0.0004","1:0.005","1:84","Yes"
`;

const figure = (name: string, value: number, unit = '') => ({ name, value, unit });
const entry = (gate: string, qubits: number[], error: number, length: number) => ({
  gate,
  qubits,
  parameters: [figure('gate_error', error), figure('gate_length', length, 'ns')],
});

/** The same figures as IBM's two documents. */
export function documents() {
  const rows = [[101.5, 81, 0.011, 0.015, 0.007], [122.5, 92, 0.021, 0.03, 0.012], [143.5, 63, 0.031, 0.04, 0.022]]; // prettier-ignore
  const names = ['T1', 'T2', 'readout_error', 'prob_meas0_prep1', 'prob_meas1_prep0'];
  const pairs = [[0, 1], [1, 2], [1, 0], [2, 1]]; // prettier-ignore
  return {
    configuration: {
      backend_name: 'line',
      n_qubits: 3,
      dt: 4,
      default_rep_delay: 250,
      basis_gates: ['cz', 'id', 'rz', 'sx', 'x'],
      coupling_map: pairs,
      supported_instructions: ['if_else'],
    },
    properties: {
      backend_name: 'line',
      last_update_date: '2026-01-15T09:00:00' as unknown,
      qubits: rows.map((row) => [
        ...row.map((value, i) => figure(names[i], value, i < 2 ? 'us' : '')),
        figure('readout_length', 1560, 'ns'),
      ]),
      gates: [
        ...[0.0002, 0.0003, 0.0004].flatMap((error, qubit) =>
          ['id', 'sx', 'x'].map((gate) => entry(gate, [qubit], error, 24)),
        ),
        ...pairs.map((pair) => (pair.includes(0) ? entry('cz', pair, 0.003, 68) : entry('cz', pair, 0.005, 84))),
      ],
    },
  };
}

const wrapped = (type: string, value: unknown) => ({ __type__: type, __value__: value });

function bitArray(shots: number[], width: number) {
  const header = `\x93NUMPY\x01\x00\x76\x00{'descr': '|u1', 'fortran_order': False, 'shape': (${shots.length}, 1), }`;
  const file = Buffer.concat([Buffer.from(`${header.padEnd(127)}\n`, 'latin1'), Buffer.from(shots)]);
  return wrapped('BitArray', { array: wrapped('ndarray', deflateSync(file).toString('base64')), num_bits: width });
}

/** A Sampler's result as Qiskit's encoder saves it. */
export function samplerResult(
  ...circuits: { fields: Record<string, [number[], number]>; metadata?: object }[]
): string {
  const pub_results = circuits.map(({ fields, metadata }) => {
    const arrays = Object.fromEntries(
      Object.entries(fields).map(([name, [shots, width]]) => [name, bitArray(shots, width)]),
    );
    return wrapped('SamplerPubResult', {
      data: wrapped('DataBin', { field_names: Object.keys(fields), shape: [], fields: arrays }),
      metadata: { circuit_metadata: metadata },
    });
  });
  return JSON.stringify(wrapped('PrimitiveResult', { pub_results, metadata: { version: 2 } }));
}

/** Each holds 001 twice and 110 once, of `bit[1] a; bit[2] b;`. The last item is what must be said of it. */
export const COUNTS: [text: string, warning?: RegExp][] = [
  ['{"001": 2, "110": 1}'],
  ['{"00 1": 2.0, "11 0": "1"}'],
  ['{"0x1": 2, "0x6": 1}'],
  ["Counter({'001': np.int64(2), '110': 1,})  # from a notebook"],
  ['"{\\"001\\": 2, \\"110\\": 1}"'],
  ['counts:\n  "001": 2\n  "110": 1\n'],
  ['{"backend": "ibm_fez", "qubits": [3, 4, 5], "shots": 3, "counts": {"001": 2, "110": 1}}'],
  ['{1: 2, 6: 1}', /decimal/],
  ['{(1, 0, 0): 2, (0, 1, 1): 1}', /first item as bit 0/],
  ['["00 1", "11 0", "00 1"]'],
  ['[[1, 0, 0], [0, 1, 1], [1, 0, 0]]', /first item as bit 0/],
  ['[["001", 2], ["110", 1]]'],
  ['[{"bitstring": "001", "count": 2}, {"bitstring": "110", "count": 1}]'],
  ['{"001": 2}\n{"110": 1}\n', /added together/],
  ['{"measurementCounts": {"100": 2, "011": 1}}'],
  [
    '{"results": [{"shots": 3, "data": {"counts": {"0x1": 2, "0x6": 1}}, "header": {"memory_slots": 3, "name": "c-1"}}]}',
  ],
  ['{"results": [{"data": {"memory": ["0x1", "0x6", "0x1"]}}]}'],
  [
    '{"results": [{"data": {"b": {"samples": ["0x0", "0x3", "0x0"], "num_bits": 2}, "a": {"samples": ["0x1", "0x0", "0x1"], "num_bits": 1}}}]}',
  ],
  [samplerResult({ fields: { a: [[1, 0, 1], 1], b: [[0, 3, 0], 2] } })],
  [
    JSON.stringify({
      data: [
        {
          results: {
            meas: { dtype: 'bool', shape: [3, 3], data: deflateSync(Buffer.from([0b01110001, 0])).toString('base64') },
          },
        },
      ],
    }),
  ],
  ['{"001 00": 2, "110 00": 1}', /always 0/],
  ['outcome,count\n001,2\n110,1\n'],
  ['My run\n\nCount;Probability;Bitstring\n2;0,67;"00 1"\n1;0,33;"11 0"\n'],
  ['"Measurement outcome","Frequency"\n"001",2\n"110",1\nTotal,3\n'],
  ['001\t2\n110\t1\n'],
  ['001\n110\n001\n'],
  ['shot,bitstring\n0,001\n1,110\n2,001\n'],
  ['outcome,count\n1,2\n110,1\n', /leading zeros/],
];

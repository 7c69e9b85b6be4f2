// One code in each of the forms that papers and tools write.
import { expect, test } from 'vitest';
import { multiplySigned } from '../../src/circuit/pauli.js';
import { Random } from '../../src/common/random.js';
import { parseYaml } from '../../src/config/input/yaml.js';
import { parseProtocol } from '../../src/config/protocol.js';

function read(file) {
  const warnings: string[] = [];
  const value = typeof file === 'string' ? parseYaml(file, 'f').value : file;
  return { ...parseProtocol(value, 'p', undefined, (message) => warnings.push(message)), warnings };
}

/** The trivial code after random Clifford gates and signs, as bits by qubit. Every qubit is in a stabilizer or a logical. */
function randomCode(random: Random) {
  const width = 2 + random.below(11);
  const logicals = 1 + random.below(Math.min(3, width - 1));
  const unit = (qubit: number) => Array.from({ length: width }, (_, each) => Number(each === qubit));
  const single = (x: number, z: number) => ({ x: unit(x), z: unit(z), sign: random.pick(['', '-']) });
  const code = {
    stabilizers: Array.from({ length: width - logicals }, (_, k) => single(-1, logicals + k)),
    logical_x: Array.from({ length: logicals }, (_, k) => single(k, -1)),
    logical_z: Array.from({ length: logicals }, (_, k) => single(-1, k)),
  };
  for (let step = 0; step < 5 * width; step++) {
    const a = random.below(width);
    const b = (a + 1 + random.below(width - 1)) % width;
    const hasPhase = random.below(2);
    for (const { x, z } of Object.values(code).flat()) {
      [x[a], z[a]] = [z[a], x[a] ^ (hasPhase & z[a])];
      x[b] ^= x[a];
      z[a] ^= z[b];
    }
  }
  return (write) => ({
    ...Object.fromEntries(Object.entries(code).map(([key, list]) => [key, list.map(write)])),
    state: 'T',
  });
}

const lettersOf = ({ x, z }): string[] => x.map((bit, qubit) => (bit ? (z[qubit] ? 'Y' : 'X') : z[qubit] ? 'Z' : 'I'));
const qiskit = (each) => each.sign + lettersOf(each).reverse().join('');
const sparse = (factor, joint: string) => (each) =>
  each.sign +
  lettersOf(each)
    .flatMap((letter, qubit) => (letter === 'I' ? [] : factor(letter, qubit)))
    .join(joint);

const FORMS = [
  sparse((letter, qubit) => letter + qubit, '*'),
  sparse((letter, qubit) => letter + (qubit + 1), ''),
  sparse((letter, qubit) => `${letter}_{${qubit + 1}}`, ' '),
  sparse((letter, qubit) => letter + String(qubit).replace(/\d/g, (digit) => '₀₁₂₃₄₅₆₇₈₉'[digit]), ' ⊗ '),
  (each) => `Pauli('${qiskit(each)}')`,
  ({ sign, x, z }) => `${sign}${x.join('')}|${z.join('')}`,
  ({ sign, x, z }) => (sign ? `-${[...x, ...z].join(' ')}` : [...x, ...z]),
];

test('a random code is the same in every form, and with redundant generators', () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(seed, 'code');
    const written = randomCode(random);
    const plain = written(qiskit);
    for (const form of FORMS)
      expect(read(written(form)), `seed ${seed}`).toMatchObject({ ...plain, state: expect.anything() });
    const stim = written((each) => (each.sign || '+') + lettersOf(each).join('').replaceAll('I', '_'));
    expect(read({ ...stim, pauli_order: 'stim' })).toEqual(read(plain));
    const stabilizers = plain['stabilizers'] as string[];
    const product = multiplySigned(random.pick(stabilizers), random.pick(stabilizers));
    expect(read({ ...plain, stabilizers: [...stabilizers, product, stabilizers[0]] })).toEqual(read(plain));
    const negated = product.startsWith('-') ? product.slice(1) : `-${product}`;
    expect(() => read({ ...plain, stabilizers: [...stabilizers, negated] })).toThrow(/its sign conflicts/);
  }
});

const FIVE_QUBITS = read('stabilizers: [IXXXX, IIIZZ, IIZZI, IZZII]\nlogical_x: [XIIII]\nlogical_z: [ZIIII]\nstate: T');

test.each([
  'Hx: [[1, 1, 1, 1, 0]]\nHz: [11000, 01100, 00110, 10010]\nLx: [00001]\nLz: [0, 0, 0, 0, 1]',
  'H_X: [1 1 1 1 0]\nH_Z: |\n  [[1 1 0 0 0]\n   [0 1 1 0 0]\n   [0 0 1 1 0]]\nlogical_x: X4\nlogical_z: [Z4]',
  'check_matrix: [11110|00000, 00000|11000, 0000001100, 0000000110]\nlogical_x: [0000100000]\nlogical_z: [00001]',
])('a check matrix has qubit 0 in its first column: %#', (text) => {
  expect(read(`${text}\nstate: T`)).toEqual(FIVE_QUBITS);
});

test.each([
  ['stabilizers: [Z1 Z2]\nlogical_x: [X1 X2]\nlogical_z: [Z1]', /numbered from 1/],
  ['stabilizers: [Z0 Z1, Z2]\nlogical_x: [XXI]\nlogical_z: [ZII]', /no code as they stand.*qubit 0 leftmost/],
  ['hz: [110, 011]\nlogical_x: [XXX]\nlogical_z: [ZII]', /also a code with qubit 0 leftmost/],
])('a numbering that was in doubt is told: %#', (text, warning) => {
  expect(read(`${text}\nstate: T`).warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  '[0.5+0.j, -0.-0.5j]',
  '[(0.5+0j), -0.5j]',
  '[ 0.5+0.j  -0. -0.5j]',
  '[np.complex128(0.5+0j), np.complex128(-5e-1j)]',
  '[0.5 + 0i, −0.5i]',
])('the amplitudes %s are read', (state) => {
  expect(read(`stabilizers: [ZZ]\nlogical_x: [XX]\nlogical_z: [ZI]\nstate: ${state}`).state).toEqual([
    [0.5, 0],
    [0, -0.5],
  ]);
});

test.each([
  ['hx: [1111]\nhz: [1111, 111]', /hz\[1\]: the row 111 is of 3 qubits/],
  ['hx: [1111]\nhz: [1110]', /hz\[0\]: 1111 and 1110 must commute.*The first is hx\[0\]/],
  ['hx: [1121]', /hx\[0\]: expected a row of 0 and 1/],
  ['stabilizers: [11000]', /a symplectic row has/],
  ['stabilizers: [+iXX]', /not Hermitian/],
  ['stabilizers: [X0 Z0]', /names qubit 0 twice/],
  ['stabilizers: [ZZI, Z0 Z7]', /names qubit 7, and the other operators have 3/],
  ['stabilizers: [{ a: b }]', /stabilizers\[0\]: expected a Pauli/],
  ['stabilisers: [ZZ]', /Did you mean "stabilizers"/],
])('%j is refused', (text, message) => {
  expect(() => read(`${text}\nstate: zero`)).toThrow(message);
});

// The source of the WebAssembly kernels. They do what `applyPair` and `applyZz` in src/sim/fast/kernels.ts do.
import loadWabt from 'wabt';
import { HEADER } from '../src/sim/fast/simd-layout.js';

const PAULIS = [0, 1, 2, 3];
/** Pauli j of a pair is j & 3 on the first qubit and j >> 2 on the second. */
const ENTRIES = [...Array(16).keys()];

const get = (name: string): string => `(local.get $${name})`;
const times = (a: string, b: string): string => `(f64x2.mul ${a} ${b})`;
const plus = (a: string, b: string): string => `(f64x2.add ${a} ${b})`;
const splat = (index: number): string => `(v128.load64_splat (i32.const ${8 * index}))`;
const constant = (index: number): string => get(`c${index}`);
const CONSTANTS = [...Array(HEADER.sin + 1).keys()];
/** V8 has too few registers for the offsets, so reading each from the header is quicker than keeping it in a local. */
const address = (table: 'from' | 'to', j: number): string =>
  `(i32.add ${get('base')} (i32.load (i32.const ${8 * HEADER[table] + 4 * j})))`;

interface Variant {
  isZz: boolean;
  /** Whether a vector's two lanes lie side by side, which they do unless one of the qubits has stride 1. */
  isAdjacent: boolean;
  /** For each qubit, whether every row of its transfer uses only I and one other Pauli, which is loaded into that row's place. */
  areSparse: boolean[];
}

function load(j: number, { isAdjacent }: Variant): string {
  if (isAdjacent) return `(v128.load ${address('from', j)})`;
  return `(v128.load64_lane 1 (i32.add ${address('from', j)} ${get('lane')}) (v128.load64_zero ${address('from', j)}))`;
}

function store(j: number, value: string, { isAdjacent }: Variant): string {
  if (isAdjacent) return `(v128.store ${address('to', j)} ${value})`;
  return `(v128.store64_lane 0 ${address('to', j)} (local.tee $value ${value}))
    (v128.store64_lane 1 (i32.add ${address('to', j)} ${get('lane')}) ${get('value')})`;
}

/** A row of the transfer at `transfer` in the header, times a vector. The first row keeps the trace. */
function row(transfer: number, index: number, entry: (column: number) => string, isSparse: boolean): string {
  if (index === 0) return entry(0);
  const columns = isSparse ? [0, index] : PAULIS;
  return columns.map((column) => times(constant(transfer + 4 * index + column), entry(column))).reduce(plus);
}

/** A turn about ZZ mixes X with Y on one qubit while it swaps I with Z on the other: Pauli j with Pauli j ^ 15. */
function storeTurned(j: number, entry: (j: number) => string, variant: Variant): string[] {
  const flips = [j & 3, j >> 2].map((pauli) => pauli === 1 || pauli === 2);
  if (flips[0] === flips[1]) return [store(j, entry(j), variant)];
  if ((flips[0] ? j & 3 : j >> 2) === 2) return [];
  const cos = constant(HEADER.cos);
  const sin = constant(HEADER.sin);
  return [
    `(local.set $x ${entry(j)}) (local.set $y ${entry(j ^ 15)})`,
    store(j, `(f64x2.sub ${times(cos, get('x'))} ${times(sin, get('y'))})`, variant),
    store(j ^ 15, plus(times(cos, get('y')), times(sin, get('x'))), variant),
  ];
}

/** Counts `k` through the places below `size` whose bits under `mask` are 0. */
function loop(body: readonly string[]): string {
  return `(loop $groups
    (local.set $base (i32.add ${get('at')} ${get('k')}))
    ${body.join('\n')}
    (local.set $k (i32.and (i32.add (i32.or ${get('k')} ${get('mask')}) (i32.const 8)) (i32.xor ${get('mask')} (i32.const -1))))
    (br_if $groups (i32.lt_u ${get('k')} ${get('size')})))`;
}

function kernel(variant: Variant): string {
  const { isZz, isAdjacent, areSparse } = variant;
  const first = PAULIS.flatMap((high) => [
    ...PAULIS.map((low) => `(local.set $in${low} ${load(4 * high + low, variant)})`),
    ...PAULIS.map(
      (low) => `(local.set $mid${4 * high + low} ${row(HEADER.a, low, (column) => get(`in${column}`), areSparse[0])})`,
    ),
  ]);
  const second = (j: number): string =>
    row(HEADER.b, j >> 2, (column) => get(`mid${4 * column + (j & 3)}`), areSparse[1]);
  // Column by column, so that few values are needed at once.
  const order = [0, 3, 1, 2].flatMap((low) => PAULIS.map((high) => 4 * high + low)).slice(1);
  const rest = order.flatMap((j) =>
    isZz ? storeTurned(j, second, variant) : store(j, times(constant(HEADER.factors + j), second(j)), variant),
  );
  const name = [
    isZz ? 'zz' : 'pair',
    isAdjacent ? 'adjacent' : 'apart',
    ...areSparse.map((is) => (is ? 'sparse' : 'dense')),
  ].join('_');
  // All in bytes.
  return `(func (export "${name}") (param $at i32) (param $size i32) (param $mask i32) (param $lane i32)
    (local $k i32) (local $base i32) (local $value v128) (local $x v128) (local $y v128)
    ${ENTRIES.map((j) => `(local $in${j} v128) (local $mid${j} v128)`).join(' ')}
    ${CONSTANTS.map((index) => `(local $c${index} v128)`).join(' ')}
    ${CONSTANTS.map((index) => `(local.set $c${index} ${splat(index)})`).join(' ')}
    ${loop([...first, ...rest])})`;
}

/** As `dropQubit`, in place or to another state, for a stride above 1. All in bytes. */
function dropKernel(): string {
  const term = (pauli: number): string =>
    times(get(`t${pauli}`), `(v128.load (i32.add ${get('base')} (i32.mul ${get('stride')} (i32.const ${pauli}))))`);
  return `(func (export "drop") (param $at i32) (param $to i32) (param $size i32) (param $stride i32)
    (local $k i32) (local $base i32) (local $mask i32) ${PAULIS.map((pauli) => `(local $t${pauli} v128)`).join(' ')}
    ${PAULIS.map((pauli) => `(local.set $t${pauli} ${splat(HEADER.a + pauli)})`).join(' ')}
    (local.set $mask (i32.or (i32.mul ${get('stride')} (i32.const 3)) (i32.const 8)))
    ${loop([`(v128.store ${get('to')} ${PAULIS.map(term).reduce(plus)})`, `(local.set $to (i32.add ${get('to')} (i32.const 16)))`])})`;
}

/** The module, in base 64. */
export async function assembleKernels(): Promise<string> {
  const both = [false, true];
  const sparsities = both.flatMap((first) => both.map((second) => [first, second]));
  const kernels = both.flatMap((isZz) =>
    both.flatMap((isAdjacent) => sparsities.map((areSparse) => kernel({ isZz, isAdjacent, areSparse }))),
  );
  const module = (await loadWabt()).parseWat(
    'kernels.wat',
    `(module (import "env" "memory" (memory 1)) ${[...kernels, dropKernel()].join('\n')})`,
  );
  module.validate();
  return Buffer.from(module.toBinary({}).buffer).toString('base64');
}

// Seeded random Stim files whose detectors and observables are fixed without noise.
import type { StimCircuit } from '../../src/circuit/stim/circuit.js';
import { ONE_QUBIT_GATES, TWO_QUBIT_GATES } from '../../src/circuit/stim/gates.js';
import { StimWriter } from '../../src/circuit/stim/write.js';
import { Random } from '../../src/common/random.js';
import type { DetectorCircuit } from '../../src/sim/detector-circuit.js';
import { channelsOfStep } from '../../src/sim/stim/channels.js';
import { paritiesOfStim } from '../../src/sim/stim/detector-circuit.js';
import { writeChannels } from '../../src/sim/stim/write.js';

const INVERSES: Record<string, string> = {
  C_XYZ: 'C_ZYX', C_NXYZ: 'C_ZYNX', C_XNYZ: 'C_ZNYX', C_XYNZ: 'C_NZYX', CXSWAP: 'SWAPCX',
}; // prettier-ignore

function inverseOf(name: string): string {
  if (name.startsWith('R_')) return name.replace(/\((.*)\)/, (_, turns) => `(${-turns})`);
  if (name.endsWith('_DAG')) return name.slice(0, -4);
  if (/^(S|T|SQRT_.*|ISWAP|SPP)$/.test(name)) return `${name}_DAG`;
  return INVERSES[name] ?? Object.keys(INVERSES).find((key) => INVERSES[key] === name) ?? name;
}

/**
 * Random gates and then their inverses, with noise, teleportations, and checks whose single results are random. No layer
 * uses a qubit twice. `beyondOracle` trades the rotations for what only Stim itself knows, under stronger noise.
 */
export function randomStim(seed: number, beyondOracle = false): string {
  const random = new Random('stim', seed);
  const lines: string[] = [];
  const chance = (): number => (1 + random.below(99)) * (beyondOracle ? 2e-4 : seed % 3 ? 1e-4 : 1e-5);
  const chances = (count: number): string => Array.from({ length: count }, () => chance() / count).join(', ');
  const basis = (): string => random.pick(['X', 'Y', 'Z']);
  const noiseOn = (qubits: number[]): string[] => {
    const paulis = (): string => qubits.map((qubit) => basis() + qubit).join(' ');
    if (beyondOracle && random.below(3) === 0) {
      const herald = random.pick([`HERALDED_ERASE(${chance()})`, `HERALDED_PAULI_CHANNEL_1(${chances(4)})`]);
      return random.pick([
        [`E(${4 * chance()}) ${paulis()}`, `ELSE_CORRELATED_ERROR(${chance()}) ${paulis()}`],
        [`${herald} ${qubits[0]}`, `MPAD(${chance()}) ${random.below(2)}`, 'DETECTOR rec[-1] rec[-2]'],
      ]);
    }
    const names =
      qubits.length === 2
        ? [`DEPOLARIZE2(${chance()})`, `PAULI_CHANNEL_2(${chances(15)})`]
        : [`DEPOLARIZE1(${chance()})`, `${basis()}_ERROR(${chance()})`, `PAULI_CHANNEL_1(${chances(3)})`];
    return [`${random.pick(names)} ${qubits.join(' ')}`];
  };
  let busy: number[] = [];
  const run = (name: string, qubits: number[], targets = qubits.join(' ')): void => {
    if (qubits.some((qubit) => busy.includes(qubit))) {
      lines.push('TICK');
      busy = [];
    }
    busy.push(...qubits);
    lines.push(`${name} ${targets}`);
    if (!name.startsWith('M') && random.below(3) > 0) lines.push(...noiseOn(qubits));
  };
  const read = (name: string, qubit: number): void =>
    run(`${name}(${chance()})`, [qubit], `${random.pick(['', '!'])}${qubit}`);

  const width = 2 + random.below(4);
  const places = [...Array(width).keys()];
  const spares = [width, width + 3];
  const teleport = (wire: number): void => {
    const [from, to] = [places[wire], spares[0]];
    run('R', [to]);
    run('CX', [from, to]);
    run(`${random.pick(['MX', 'MRX'])}(${chance()})`, [from]);
    lines.push(random.pick([`CZ rec[-1] ${to}`, `CZ ${to} rec[-1]`, `CX rec[-1] ${to}\nCY rec[-1] ${to}`]));
    places[wire] = to;
    spares[0] = from;
  };
  const check = (wire: number): void => {
    const [a, b] = spares;
    const gate = `C${basis()}`;
    run('RX', [a]);
    run('R', [b]);
    run('CX', [a, b]);
    run(gate, [a, places[wire]]);
    run(gate, [b, places[wire]]);
    if (beyondOracle) {
      run(`MXX(${chance()})`, spares, `!${a} ${b}`);
      run(`${random.pick(['MYY', 'MZZ'])}(${chance()})`, spares);
    } else for (const qubit of spares) read(random.pick(['MX', 'MRX']), qubit);
    lines.push('DETECTOR(1, 2) rec[-1] rec[-2]');
  };
  const gateOn = (name: string, wires: number[], bases: string[]): void => {
    const qubits = wires.map((wire) => places[wire]);
    run(name, qubits, name.startsWith('SPP') ? qubits.map((qubit, i) => bases[i] + qubit).join('*') : undefined);
    if (random.below(4) === 0) random.pick([teleport, check])(random.below(width));
  };

  const starts = places.map(basis);
  starts.forEach((start, qubit) => run(`R${start}`, [qubit]));
  for (const qubit of places) if (random.below(2)) run(basis(), [qubit]);
  const gates = Array.from({ length: 4 + random.below(10) }, (): [string, number[], string[]] => {
    const wires = random.shuffled([...places.keys()]).slice(0, 2);
    const rotation = random.pick(['T', 'T_DAG', `R_${basis()}(${(random.below(400) - 200) / 100})`]);
    const cliffords = Object.keys(ONE_QUBIT_GATES).filter((name) => !/^T/.test(name));
    return random.pick<[string, number[], string[]]>([
      [random.pick(Object.keys(TWO_QUBIT_GATES)), wires, []],
      [random.pick(cliffords), [wires[0]], []],
      beyondOracle ? ['SPP', wires, [random.pick(['', '!']) + basis(), basis()]] : [rotation, [wires[0]], []],
    ]);
  });
  for (const gate of gates) gateOn(...gate);
  for (const [name, wires, bases] of gates.reverse()) gateOn(inverseOf(name), wires, bases);
  lines.push('TICK');
  starts.forEach((_, wire) => {
    const wires = wire > 0 && random.below(2) ? [wire, wire - 1] : [wire];
    lines.push(`MPP ${wires.map((each) => starts[each] + places[each]).join('*')}`);
    lines.push(`${wire === 0 || random.below(3) === 0 ? `OBSERVABLE_INCLUDE(${wire})` : 'DETECTOR'} rec[-1]`);
  });
  return `${lines.join('\n')}\n`;
}

/** A Stim file with its own noise. */
export function detectorCircuitOf(stim: StimCircuit): DetectorCircuit {
  return { channels: stim.steps.flatMap(channelsOfStep), ...paritiesOfStim(stim) };
}

/** Stim judges by observables alone, so the circuit can have no output and no correction. */
export function writeDetectorCircuit({ channels, detectors, observables, output, correct }: DetectorCircuit): string {
  if (output || correct) throw new RangeError('Stim cannot hold an unmeasured output, or a correction.');
  const writer = new StimWriter();
  writeChannels(writer, channels);
  for (const { bits } of detectors) writer.detector(bits);
  observables.forEach(({ bits }, index) => writer.observable(index, bits));
  return writer.toString();
}

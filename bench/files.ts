// How the readers' time grows with a file, and how soon a file that would never end is refused.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseQasm } from '../src/circuit/qasm/parse.js';
import { formatNumber } from '../src/common/format.js';
import { propertiesFromCsv } from '../src/config/files/calibration-csv.js';
import { parsePlainCounts } from '../src/config/files/counts/read.js';
import { packagePath } from '../src/config/files/package.js';
import { deviceFromProperties } from '../src/devices/properties-alone.js';
import { cpuSeconds } from './cpu-time.js';

const lines = (count: number, line: (index: number) => string): string[] =>
  Array.from({ length: count }, (_, i) => line(i));
const ignore = (): undefined => undefined;

const circuit = (gates: number): string =>
  [
    'OPENQASM 3.0; qubit[5] q; bit[5] c;',
    ...lines(gates, (i) =>
      i % 2 ? `cx q[${i % 5}], q[${(i + 1 + ((i >> 3) % 4)) % 5}];` : `ry(${i}*pi/77) q[${i % 5}];`,
    ),
    'c = measure q;',
  ].join('\n');
const table = (qubits: number): string =>
  [
    'Qubit,T1 (us),T2 (us),Readout assignment error,SX error,CZ error',
    ...lines(qubits, (i) => `${i},200,100,0.01,0.0002,${(i + 1) % qubits}:0.003`),
  ].join('\n');
const outcome = (i: number): string => i.toString(2).padStart(16, '0');
const readCounts = (text: string): unknown => parsePlainCounts(text, 'counts', [{ name: 'c', size: 16 }]);

const READERS: [name: string, size: number, make: (size: number) => string, read: (text: string) => unknown][] = [
  ['gates of a circuit', 5000, circuit, (text) => parseQasm(text, 'circuit')],
  [
    'qubits of a table',
    156,
    table,
    (text) => deviceFromProperties(propertiesFromCsv(text, 'table', ignore), 'table', ignore, ignore),
  ],
  ['outcomes in JSON', 4096, (size) => `{${lines(size, (i) => `"${outcome(i)}": 7`)}}`, readCounts],
  ['shots in CSV', 4096, (size) => lines(size, (i) => outcome(i % 999)).join('\n'), readCounts],
];

const ENDLESS = {
  'a gate that doubles 40 times': `gate g0 a { x a; } ${lines(40, (i) => `gate g${i + 1} a { g${i} a; g${i} a; }`).join('')} g40 $0;`,
  'a loop of 1e9': 'for int i in [1:1000000000] { x $0; }',
  'three loops of 1000, nested': 'for int i in [1:1000] for int j in [1:1000] for int k in [1:1000] { x $0; }',
  'the same with no gate': 'for int i in [1:1000] for int j in [1:1000] for int k in [1:1000] { }',
  'while (true)': 'while (true) { x $0; }',
  'a subroutine that doubles 40 times': `def f0() { } ${lines(40, (i) => `def f${i + 1}() { f${i}(); f${i}(); }`).join('')} f40();`,
};

/** The command's CPU time and memory, which it reports as it ends. */
function runCommand(text: string, args: string[]): string {
  const folder = mkdtempSync(join(tmpdir(), 'qratchet-bench-'));
  writeFileSync(join(folder, 'circuit.qasm'), text);
  const report =
    'data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))';
  const command = [
    '--max-old-space-size=1024',
    '--import',
    report,
    packagePath('bin/qratchet.js'),
    'simulate',
    'circuit.qasm',
    ...args,
  ];
  const { status, stderr } = spawnSync(process.execPath, command, { cwd: folder, encoding: 'utf8' });
  rmSync(folder, { recursive: true });
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split('\n').at(-1)!) as NodeJS.ResourceUsage;
  return `exit ${status}, ${formatNumber((userCPUTime + systemCPUTime) / 1e6, 2)} s of CPU, ${Math.round(maxRSS / 1024)} MB`;
}

export function benchFiles(): void {
  for (const [name, size, make, read] of READERS) {
    const [usual, tenfold] = cpuSeconds([make(size), make(10 * size)].map((text) => () => read(text)));
    console.log(
      `${size} ${name}: ${formatNumber(1e3 * usual, 2)} ms; ten times as many take ${formatNumber(tenfold / usual, 3)} times as long`,
    );
  }
  for (const args of [[], ['--device', 'fake_fez']]) {
    for (const gates of [200, 2000, 20_000])
      console.log(`${['simulate', ...args].join(' ')}, ${gates} gates: ${runCommand(circuit(gates), args)}`);
  }
  for (const [name, text] of Object.entries(ENDLESS)) console.log(`${name}: ${runCommand(text, [])}`);
}

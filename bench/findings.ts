// `npm run findings` runs `discover` on every shipped device and writes docs/findings.md.
import { writeFileSync } from 'node:fs';
import type { Discovery, RecipeResult } from '../src/client/discovery.js';
import { loadDevice } from '../src/config/files/devices.js';
import { packagePath } from '../src/config/files/package.js';
import { SHIPPED_DEVICES } from '../src/devices/shipped.js';
import { whyNothingRuns } from '../src/experiment/preparation/feasibility.js';
import { Home } from '../tests/support/home.js';

const errorOf = ({ metrics }: RecipeResult): number => metrics.logical_infidelity!;
const yieldOf = ({ metrics }: RecipeResult): string => (metrics.acceptance_rate * metrics.codespace_rate).toFixed(3);
const short = (error: number): string => error.toExponential(2);
const code = (text: string): string => `\`${text}\``;

function markdownTable(head: string[], rows: string[][]): string {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function designOf({ spec }: RecipeResult): string {
  const checks = spec.verification === 'none' ? 'no check' : `${code(spec.verification)} by ${code(spec.check_style)}`;
  return `${code(spec.encoder_style)}, ${checks}`;
}

function winnerRow({ device, original, winner, placement }: Discovery): string[] {
  const before = original ? [short(errorOf(original)), (errorOf(original) / errorOf(winner)).toFixed(1)] : ['-', '-'];
  const calibrated = loadDevice(device).calibratedAt.slice(0, 10);
  return [
    device,
    calibrated,
    designOf(winner),
    placement.join(' '),
    short(errorOf(winner)),
    yieldOf(winner),
    ...before,
  ];
}

function worthRow({ device, winner }: Discovery): string[] {
  const { witness, bare_qubit } = winner.analysis!;
  const ratio = (errorOf(winner) / bare_qubit.infidelity).toFixed(1);
  const cleared = `${witness.value.toFixed(3)}, ${witness.clears ? 'clears' : 'misses'}`;
  return [device, cleared, String(bare_qubit.qubit), short(bare_qubit.infidelity), ratio];
}

function verificationRow({ device, winner, best_by_verification: best }: Discovery): string[] {
  const cells = [best.none, best.z_only, best.x_only, best.both].map((each) =>
    each ? `${short(errorOf(each))} at ${yieldOf(each)}` : '-',
  );
  return [device, ...cells, winner.spec.verification === 'none' ? 'no' : 'yes'];
}

function pageOf(found: Discovery[], dead: string[]): string {
  const share = (holds: (each: Discovery) => boolean): string => `${found.filter(holds).length} of ${found.length}`;
  const sections = [
    '# Findings',
    `\`npm run findings\` writes this page by running [\`discover\`](discover.md) with its defaults on each shipped device.
Every figure is an exact simulation of one calibration under the \`scheduled\` model; none was measured on hardware.
Error is \`logical_infidelity\`, and yield is acceptance x \`codespace_rate\`.`,
    "## The winner beside the original's recipe",
    "The original's recipe is rung 1's start, `cx_chain` with both checks, as qratchet compiles it.",
    markdownTable(
      ['Device', 'Calibrated', 'Winner', 'Qubits', 'Error', 'Yield', "Original's error", 'Times less'],
      found.map(winnerRow),
    ),
    ...dead.map((name) => `${name} is dead, and nothing can run on it: ${whyNothingRuns(loadDevice(name))}.`),
    '## Beside a bare qubit',
    `The same state on the best bare qubit has less error than the winner on
${share(({ winner }) => winner.analysis!.bare_qubit.infidelity < errorOf(winner))} live devices. The witness includes
readout, and must clear 0.85355 to show magic.`,
    markdownTable(
      ['Device', "Winner's witness", 'Bare qubit', 'Its error', "Winner's error over it"],
      found.map(worthRow),
    ),
    '## Does verification pay?',
    `A check lowers the error on ${share(({ winner }) => winner.spec.verification !== 'none')} live devices.
Each cell is the error and yield of the best recipe with those checks.`,
    markdownTable(['Device', '`none`', '`z_only`', '`x_only`', '`both`', 'Pays'], found.map(verificationRow)),
  ];
  return `${sections.join('\n\n')}\n`;
}

const dead = SHIPPED_DEVICES.filter((name) => whyNothingRuns(loadDevice(name)) !== null);
const found: Discovery[] = [];
const home = new Home();
try {
  await home.up();
  for (const device of SHIPPED_DEVICES.filter((name) => !dead.includes(name))) {
    console.error(`Searching ${device}...`);
    found.push(await home.json(['discover', '--device', device, '--out', device]));
  }
} finally {
  await home.close();
}
writeFileSync(packagePath('docs/findings.md'), pageOf(found, dead));

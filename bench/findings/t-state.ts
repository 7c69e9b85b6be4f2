// The findings on the T state's generated designs.
import type { Discovery, RecipeResult } from '../../src/client/discovery/designs.js';
import { formatFixed, formatNumber } from '../../src/common/format.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { yieldOf } from '../../src/experiment/metrics.js';
import { whyNothingRuns } from '../../src/experiment/preparation/feasibility.js';
import type { Value } from '../../src/experiment/recipe.js';
import { evaluateCircuit } from '../../src/index.js';
import { T_422 } from '../../src/protocols/t-422/index.js';
import { showValue } from '../../src/ratchet/space.js';
import { markdownTable, short } from './markdown.js';

const errorOf = ({ metrics }: RecipeResult): number => metrics.logical_infidelity!;
const showYield = ({ metrics }: RecipeResult): string => formatFixed(yieldOf(metrics), 3);
const code = (value: Value): string => `\`${showValue(value)}\``;

function designOf({ spec }: RecipeResult): string {
  const checks = spec.verification === 'none' ? 'no check' : `${code(spec.verification)} by ${code(spec.check_style)}`;
  return `${code(spec.encoder_style)}, ${checks}`;
}

function winnerRow({ device, original, winner, placement }: Discovery): string[] {
  const before = original
    ? [short(errorOf(original)), formatFixed(errorOf(original) / errorOf(winner), 1)]
    : ['-', '-'];
  const calibrated = loadDevice(device).calibratedAt.slice(0, 10);
  return [
    device,
    calibrated,
    designOf(winner),
    placement.join(' '),
    short(errorOf(winner)),
    showYield(winner),
    ...before,
  ];
}

function worthRow({ device, winner }: Discovery): string[] {
  const [{ witness }, bare_qubit] = [winner.analysis!, winner.analysis!.bare_qubit!];
  const ratio = formatFixed(errorOf(winner) / bare_qubit.infidelity, 1);
  const cleared = `${formatFixed(witness.value, 3)}, ${witness.clears ? 'clears' : 'misses'}`;
  return [device, cleared, String(bare_qubit.qubit), short(bare_qubit.infidelity), ratio];
}

function verificationRow({ device, winner, best_by_verification: best }: Discovery): string[] {
  const cells = [best.none, best.z_only, best.x_only, best.both].map((each) =>
    each ? `${short(errorOf(each))} at ${showYield(each)}` : '-',
  );
  return [device, ...cells, winner.spec.verification === 'none' ? 'no' : 'yes'];
}

function losesUnderScheduled({ device, circuits }: Discovery): boolean {
  const { metrics, analysis } = evaluateCircuit(circuits.acceptance.path, { device, noise: 'scheduled' });
  return analysis.bare_qubit!.infidelity < metrics.logical_infidelity!;
}

export function tStateSections(found: Discovery[], dead: string[]): string[] {
  const share = (holds: (each: Discovery) => boolean): string => `${found.filter(holds).length} of ${found.length}`;
  return [
    '## The T state',
    "These are the best of [the designs that `t_422` generates](t-state-designs.md). The original's recipe is rung 1's start, `cx_chain` with both checks, as qratchet compiles it.",
    markdownTable(
      ['Device', 'Calibrated', 'Winner', 'Qubits', 'Error', 'Yield', "Original's error", 'Times less'],
      found.map(winnerRow),
    ),
    ...dead.map((name) => `${name} is dead, and nothing can run on it: ${whyNothingRuns(T_422, loadDevice(name))}.`),
    '### Beside a bare qubit',
    `The same state on the best bare qubit has less error than the winner on
${share(({ winner }) => winner.analysis!.bare_qubit!.infidelity < errorOf(winner))} live devices. The witness includes
readout, and must clear ${formatNumber(T_422.state.magicBound, 5)} to show magic.`,
    `Where the encoded state leads, it is because its stabilizers detect a qubit that started in |1⟩, whose rate is assumed.
Under \`scheduled\`, with perfect starts, the bare qubit has less error than the same circuit on ${share(losesUnderScheduled)}.`,
    markdownTable(
      ['Device', "Winner's witness", 'Bare qubit', 'Its error', "Winner's error over it"],
      found.map(worthRow),
    ),
    '### Does verification pay?',
    `A check lowers the error on ${share(({ winner }) => winner.spec.verification !== 'none')} live devices.
Each cell is the error and yield of the best recipe with those checks.`,
    markdownTable(['Device', '`none`', '`z_only`', '`x_only`', '`both`', 'Pays'], found.map(verificationRow)),
  ];
}

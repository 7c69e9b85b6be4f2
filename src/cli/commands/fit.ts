// `fit`: learns a device's errors from a user's counts.
import type { Command } from 'commander';
import { type FitRequest, type FittedDevice, fitToFiles } from '../../client/circuits/fit.js';
import { counted, formatFixed, formatNumber, listedWithAnd } from '../../common/format.js';
import { mean } from '../../common/statistics.js';
import type { FittedPart } from '../../sim/fit/device.js';
import { type OutputOptions, printResult, table, wantsJson, warn } from '../output.js';

const QUANTITIES: Record<FittedPart['quantity'], string> = {
  gate_error: 'gate error',
  misread_0: '0 read as 1',
  misread_1: '1 read as 0',
  init_error: 'wrong start',
  pulse_error: 'pulse error',
  decay_rate: '1/T1, a second',
  dephasing_rate: '1/T2, a second',
};

/** Past this, the counts stray from the fit by twice their shot noise. */
const POOR_DISPERSION = 4;

function remarksOn({ dispersion, is_settled }: FittedDevice): string[] {
  if (!is_settled)
    return [
      'The fit did not settle, so trust none of it. Check that the circuits, the order of bits and the calibration are those of the runs.',
    ];
  if (dispersion === null) return ['The circuits have too few outcomes to show whether the model explains them.'];
  if (dispersion <= POOR_DISPERSION) return [];
  return [
    `The counts stray from the fit by ${formatNumber(Math.sqrt(dispersion), 2)} times their shot noise, and the intervals are widened to match. Check that the circuits, the order of bits and the calibration are those of the runs.`,
  ];
}

function render(fit: FittedDevice): string {
  const figures = Object.entries(fit.figures).map(([field, { before, value, standard_error, is_measured }]) => [
    field,
    ...[before, value].map((each) => formatNumber(each, 2)),
    is_measured ? formatNumber(standard_error, 2) : 'these counts say little',
  ]);
  const shown = fit.parts.filter(({ is_measured, is_worse }) => is_measured || is_worse);
  const parts = shown.map(({ part, quantity, calibrated, fitted, ratio, interval, is_worse }) => [
    part,
    QUANTITIES[quantity],
    ...[calibrated, fitted].map((each) => formatNumber(each, 2)),
    `${formatFixed(ratio, 2)} (${interval.map((end) => formatFixed(end, 2)).join(' to ')})`,
    is_worse ? 'worse' : '',
  ]);
  const [before, after, noise] = (['distance_before', 'distance', 'shot_noise_distance'] as const).map((key) =>
    formatFixed(mean(fit.runs.map((run) => run[key])), 4),
  );
  const worse = fit.worse_than_calibrated;
  return [
    `${counted(fit.shots, 'shot')} of ${counted(fit.runs.length, 'circuit')} on ${fit.device}. What all parts share:`,
    table(['figure', 'before', 'fitted', 'standard error'], figures),
    ...(parts.length > 0 ? [table(['part', '', 'calibrated', 'fitted', 'ratio (95% interval)', ''], parts)] : []),
    `The counts say little of ${fit.parts.length - shown.length} more figures of parts, which --json lists.`,
    `Mean distance to the counts: ${before} before, ${after} after, and ${noise} from shot noise alone.`,
    ...remarksOn(fit),
    worse.length > 0
      ? `Worse than calibrated: ${listedWithAnd(worse)}.`
      : 'No part is shown to be worse than calibrated.',
    fit.path === null
      ? 'Add --out FOLDER to write the fitted device.'
      : `Wrote ${fit.path}. Name it wherever a device is asked for, with realistic noise.`,
  ].join('\n');
}

export function register(program: Command): void {
  program
    .command('fit')
    .description("learn a device's errors from your counts, and name the parts that are worse than calibrated")
    .argument('<circuit...>', 'OpenQASM files as they ran, or a folder of them, such as evaluate --out writes')
    .option('--counts <file>', 'JSON or CSV; for several circuits, under their names (default: NAME.json beside each)')
    .option('--device <device>', "that day's calibration: a name, CSV, JSON or a folder (default: the folder's)")
    .option('--out <folder>', 'where to write the fitted device, which then serves as --device')
    .action((circuits: string[], options: OutputOptions & Omit<FitRequest, 'circuits'>) => {
      const fit = fitToFiles({ ...options, circuits });
      if (wantsJson(options)) remarksOn(fit).forEach(warn);
      printResult(options, fit, render);
    });
}

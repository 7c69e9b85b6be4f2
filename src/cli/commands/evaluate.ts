// `evaluate` and `score`: a user's own preparation, by simulation and by the counts that a device gave.
import { basename, join } from 'node:path';
import type { Command } from 'commander';
import { describeWitness } from '../../campaign/answer.js';
import { baselineOf } from '../../campaign/lead.js';
import { describeStim, describeStimNoise } from '../../campaign/stim-file.js';
import { isConfirmationFolder, scoreConfirmation } from '../../client/confirmation/folder.js';
import {
  type JudgedPreparation,
  type PreparationRequest,
  judgePreparation,
} from '../../client/preparations/evaluate.js';
import { type ScoreRequest, type ScoredCounts, scoreFolder } from '../../client/preparations/score.js';
import { type StimRequest, judgeStimFile } from '../../client/preparations/stim-file.js';
import { writeSweep } from '../../client/preparations/sweep-files.js';
import { mapValues } from '../../common/collections.js';
import { InputError } from '../../common/errors.js';
import { counted, formatNumber, formatPercent, listedWithAnd } from '../../common/format.js';
import { sum } from '../../common/statistics.js';
import { STIM_FILES, type WrittenStim, onOwnDevices, writeCircuits } from '../../config/files/circuit-folder.js';
import { readCountsText } from '../../config/files/counts/read.js';
import { prepareFolder, refuseToReplaceSource } from '../../config/files/write.js';
import { LAYER_SECONDS, isAbstractDevice } from '../../devices/abstract.js';
import { yieldOf } from '../../experiment/metrics.js';
import type { CircuitSize } from '../../experiment/preparation/compiled.js';
import { fieldValue } from '../../experiment/recipe.js';
import type { SweepPoint } from '../../experiment/sweep.js';
import { DEFAULT_PROTOCOL } from '../../protocols/index.js';
import { NOISE_MODELS, isLayered } from '../../sim/noise.js';
import { renderAnalysis } from '../campaign/render-analysis.js';
import { renderConfirmation } from '../campaign/render-confirmation.js';
import { describeOtherFiles } from '../campaign/render-folder.js';
import { renderSweep } from '../campaign/render-sweep.js';
import { dataOption, protocolOption } from '../circuit-options.js';
import { DEVICE_FORMS, seedOption, setOption } from '../options.js';
import { type OutputOptions, printResult, shellCommand, table, wantsJson, warn } from '../output.js';

type Shown = Omit<JudgedPreparation, 'circuits'> &
  Partial<WrittenStim> & { circuits: Record<string, CircuitSize & { path?: string }> };

const MOST_TRACKED_SHOWN = 4;

function describeTracked(tracked: readonly string[]): string[] {
  if (tracked.length === 0) return [];
  const others = tracked.length - MOST_TRACKED_SHOWN;
  const list = [...tracked.slice(0, MOST_TRACKED_SHOWN), ...(others > 0 ? [`and ${others} more`] : [])];
  return [`  In software, with no time or noise: ${list.join('; ')}.`];
}

function renderJudged(judged: Shown, folder: string | undefined): string {
  const { protocol, device, spec, was_compiled, placement, data_qubits, metrics, circuits, caveats } = judged;
  const how = was_compiled ? 'compiled' : 'run as written';
  const { two_qubit_count, depth } = circuits.acceptance;
  const next = ['qratchet', 'score', folder ?? '', '--counts', 'counts.json'];
  const canBeScored = metrics.readout_simulated !== 0 && !isAbstractDevice(device);
  const strength = isLayered(spec.noise_model) ? ` at p = ${fieldValue(spec, 'physical_error')}` : '';
  const length = isAbstractDevice(device)
    ? counted(Math.round(metrics.preparation_seconds / LAYER_SECONDS), 'layer')
    : `depth ${depth}`;
  return [
    `${spec.circuit} for ${protocol}, ${how} on ${device} and simulated with ${spec.noise_model === 'none' ? 'NO' : spec.noise_model} noise${strength}${spec.heralded ? ', heralded' : ''}:`,
    renderAnalysis(judged, false).trimEnd(),
    `  Acceptance ${formatPercent(metrics.acceptance_rate)}, yield ${formatPercent(yieldOf(metrics))}, state fidelity ${formatNumber(metrics.state_fidelity)}.`,
    `  Qubits ${placement.join(', ')}; the state ends on ${data_qubits.join(', ')}. ${counted(two_qubit_count, 'two-qubit gate')}, ${length}.`,
    ...describeTracked(judged.tracked),
    ...caveats.map((text) => `  Warning: ${text}`),
    ...describeOtherFiles(judged),
    folder === undefined
      ? `Add --out FOLDER to write ${canBeScored ? 'the circuits that measure it' : 'the circuit'}.`
      : `Wrote ${listedWithAnd(Object.values(circuits).map(({ path }) => path!))}.${canBeScored ? ` With their counts:\n  ${shellCommand(next)}` : ''}`,
  ].join('\n');
}

type EvaluateOptions<Request> = OutputOptions & Omit<Request, 'circuit'> & { out?: string };

/** Writes its files if there is a folder, and gives the lines to print. */
function showSweep(sweep: readonly SweepPoint[] | undefined, title: string, out: string | undefined): string[] {
  if (!sweep) return [];
  const paths = out === undefined ? null : writeSweep(sweep, title, out);
  return [renderSweep(sweep), paths ? `Wrote ${listedWithAnd(paths)}.` : 'With --out FOLDER these go to CSV and SVG.'];
}

function evaluateStim(circuit: string, options: EvaluateOptions<StimRequest>): void {
  const judged = judgeStimFile({ ...options, circuit });
  const sweep = showSweep(judged.sweep, `${basename(judged.circuit)}, ${judged.noise_model} noise`, options.out);
  if (wantsJson(options)) judged.caveats.forEach(warn);
  const lines = [...describeStim(judged), ...judged.caveats.map((text) => `Warning: ${text}`)];
  printResult(options, judged, () =>
    [`${judged.circuit}, with ${describeStimNoise(judged)}:`, ...lines.map((line) => `  ${line}`), ...sweep].join('\n'),
  );
}

function evaluate(circuit: string, options: EvaluateOptions<PreparationRequest> | EvaluateOptions<StimRequest>): void {
  const { out } = options;
  if (out !== undefined && options.device === undefined && !options.sweep)
    throw new InputError("--out writes a preparation's circuits, or a sweep. Add --device, or --sweep.");
  if (out !== undefined) prepareFolder(out, '--out');
  if (options.device === undefined) return evaluateStim(circuit, options);
  for (const name of out === undefined ? [] : Object.values(STIM_FILES))
    refuseToReplaceSource(circuit, join(out!, name), '');
  const judged = judgePreparation({ ...options, circuit });
  const texts = mapValues(judged.circuits, ({ qasm }) => qasm);
  for (const [name, text] of Object.entries(out === undefined ? {} : texts)) {
    refuseToReplaceSource(circuit, join(out!, `${name}.qasm`), text);
  }
  const { paths, ...stim } =
    out === undefined ? { paths: undefined } : writeCircuits(onOwnDevices(texts, judged.spec), out);
  const circuits = mapValues(judged.circuits, ({ qasm, ...size }, name) => ({ ...size, path: paths?.[name] }));
  const title = `${judged.protocol} on ${judged.device}, ${judged.spec.noise_model} noise`;
  const sweep = showSweep(judged.sweep, title, out);
  if (wantsJson(options)) judged.caveats.forEach(warn);
  printResult(options, { ...judged, circuits, ...stim }, (shown) => [renderJudged(shown, out), ...sweep].join('\n'));
}

function describeError({ metrics, intervals, logical_infidelity_bound, undiscarded_error }: ScoredCounts): string[] {
  const [low, high] = intervals.logical_infidelity.map((end) => formatNumber(end, 2));
  const error =
    metrics.logical_infidelity === null
      ? `Logical error: below ${formatNumber(logical_infidelity_bound, 2)}. These shots cannot tell it from 0.`
      : `Logical error ${formatNumber(metrics.logical_infidelity, 2)}, between ${low} and ${high}.`;
  const allowance = `Counts in these bases cannot check every stabilizer, so they also hold about ${formatNumber(undiscarded_error, 2)} of error that a full check would discard. That is taken off, except at the upper end.`;
  const excess = `By simulation, undoing readout error takes off about ${formatNumber(-undiscarded_error, 2)} too much. That is put back, so the upper end rests on simulation.`;
  const matters = Math.abs(undiscarded_error) > logical_infidelity_bound / 10;
  return [error, ...(matters ? [undiscarded_error > 0 ? allowance : excess] : [])];
}

function describeVerdict({
  bare_qubit,
  beats_bare,
  shots_to_beat_bare: shots,
  qpu_seconds_to_beat_bare: seconds,
}: ScoredCounts): string[] {
  if (!bare_qubit) return [];
  const bare = `the bare baseline's simulated ${formatNumber(baselineOf(bare_qubit).infidelity, 2)}`;
  if (beats_bare !== null) return [`That is ${beats_bare ? 'less' : 'more'} than ${bare}.`];
  const advice =
    shots === null
      ? 'Simulation expects that no number of shots would show a lead.'
      : `About ${shots} shots of each circuit would, if the device is as simulated. They take about ${seconds} QPU seconds.`;
  return [
    `These shots cannot tell it from ${bare}. ${advice} "qratchet confirm" runs bare qubits too, and needs far fewer.`,
  ];
}

function renderScore(scored: ScoredCounts): string {
  const { protocol, device, noise_model, metrics, standard_errors, intervals, predicted, shots, witness } = scored;
  const { logical_infidelity, ...measured } = metrics;
  const rows = Object.entries(measured).map(([name, value]) => [
    name,
    formatNumber(value, 5),
    formatNumber(value === null ? null : standard_errors[name], 2),
    value === null ? '-' : intervals[name].map((end) => formatNumber(end, 5)).join(' to '),
  ]);
  return [
    `${counted(sum(Object.values(shots)), 'shot')} of ${protocol}, with readout error undone as ${noise_model} noise has it on ${device}:`,
    table(['', 'measured', 'standard error', 'interval'], rows),
    ...scored.remarks,
    ...(witness.value === null
      ? []
      : [
          describeWitness('Witness', { ...witness, value: witness.value }),
          ...describeError(scored),
          ...describeVerdict(scored),
        ]),
    `Simulation gives a logical error of ${formatNumber(predicted.logical_infidelity, 2)} and an acceptance of ${formatNumber(predicted.acceptance_rate)}. Intervals are 95%.`,
  ].join('\n');
}

function score(folder: string, options: OutputOptions & Omit<ScoreRequest, 'folder' | 'source'>): void {
  if (isConfirmationFolder(folder)) {
    const given = (['protocol', 'device', 'noise'] as const).find((name) => options[name] !== undefined);
    if (given) throw new InputError(`--${given}: a folder that confirm wrote is scored as it stands. Leave it out.`);
    const confirmation = scoreConfirmation(folder, readCountsText(options.counts), options.counts, options.bitOrder);
    return printResult(options, confirmation, renderConfirmation);
  }
  const scored = scoreFolder({ ...options, folder, source: options.counts, counts: readCountsText(options.counts) });
  if (wantsJson(options)) scored.remarks.forEach(warn);
  printResult(options, scored, renderScore);
}

export function register(program: Command): void {
  program
    .command('evaluate')
    .summary("give a circuit's logical error, yield and lead over bare qubits")
    .description(
      'Simulate a circuit that prepares an encoded state, and give its logical error, yield, fault distance and lead over bare qubits. It needs no server.',
    )
    .argument('<file>', "the circuit, in OpenQASM or Stim; or the name of one of the protocol's own")
    .addOption(protocolOption(`default: ${DEFAULT_PROTOCOL.name}`))
    .option('--device <device>', `${DEVICE_FORMS}. With none, a Stim file is judged by its own noise and detectors`)
    .option(
      '--noise <model>',
      `one of ${NOISE_MODELS.join(', ')} (default: realistic on a calibration, and uniform on grid, heavy_hex or all_to_all)`,
    )
    .addOption(setOption('how it is compiled or judged, as in final_check=correct or physical_error=0.002'))
    .option('--sweep [list]', 'also give the error at these physical errors, such as 1e-4,1e-3 (default: 1e-4 to 5e-3)')
    .addOption(dataOption())
    .addOption(seedOption())
    .option(
      '--out <folder>',
      'where to write the compiled circuit, in OpenQASM, in Stim and as circuit.svg; confirm takes that folder',
    )
    .action(evaluate);

  program
    .command('score')
    .description('give metrics, with errors, from the counts that a device gave for a folder of circuits')
    .argument('<folder>', 'as evaluate, compile, export, discover or confirm wrote it')
    .requiredOption('--counts <file>', 'JSON or CSV: the counts of each circuit, under its name')
    .addOption(protocolOption("default: the folder's"))
    .option('--device <device>', "the calibration by which readout error is undone (default: the folder's)")
    .option('--noise <model>', "the model of that error (default: the folder's)")
    .option(
      '--bit-order <order>',
      'how the counts were saved: as-written, reversed, each-reversed, or the registers from the left, as in syndrome,readout',
    )
    .action(score);
}

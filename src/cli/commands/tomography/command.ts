// `tomography`: a state from counts, wherever those come from.
import { type Command, InvalidArgumentError } from 'commander';
import type { PauliVector } from '../../../circuit/pauli.js';
import { InputError, messageOf, withFileName } from '../../../common/errors.js';
import { loadTargetState } from '../../../config/files/target-state.js';
import { refuseToReplace, writeAtomically } from '../../../config/files/write.js';
import { parseChoice } from '../../../config/input/scalars.js';
import { doubtOfQubitOrder } from '../../../experiment/tomography/bit-order.js';
import { reduced, widthOf } from '../../../experiment/tomography/density.js';
import { checkReadable } from '../../../experiment/tomography/readout.js';
import { CONFIDENCE, FITTERS, checkFittable, reconstruct } from '../../../experiment/tomography/reconstruct.js';
import { NOISE_MODELS } from '../../../sim/noise.js';
import { configOption, seedOption, setOption, wholeNumber } from '../../options.js';
import { printResult, warn } from '../../output.js';
import { type TomographyResult, renderTomography } from './render.js';
import {
  type Measured,
  type Source,
  type TomographyOptions,
  circuitSource,
  countsSource,
  hardwareSource,
  recipeSource,
} from './sources.js';

type OptionName = keyof TomographyOptions;

async function openRecipe(name: string, options: TomographyOptions): Promise<Source> {
  if (options.hardware) return hardwareSource(name, options);
  if (options.campaign === undefined) return recipeSource(name, options);
  throw new InputError('--campaign names a run on hardware. Add --hardware, or leave it out.');
}

/** Each source, by the option that names it, with the options that not every source takes. */
const SOURCES = [
  { key: 'config', title: '--config', open: openRecipe, takes: ['set', 'noise', 'shots', 'hardware', 'campaign'] },
  { key: 'file', title: 'a circuit file', open: circuitSource, takes: ['device', 'noise', 'shots'] },
  { key: 'counts', title: '--counts', open: countsSource, takes: ['readoutError'] },
] as const;

function openSource(options: TomographyOptions): Source | Promise<Source> {
  const isGiven = (name: OptionName): boolean =>
    name === 'set' ? options.set.length > 0 : options[name] !== undefined;
  const [chosen, ...others] = SOURCES.filter(({ key }) => isGiven(key));
  if (!chosen || others.length > 0) throw new InputError('Give one of: --config FILE, a circuit file, --counts FILE.');
  const allowed: readonly OptionName[] = chosen.takes;
  const stray = SOURCES.flatMap(({ takes }) => takes).find((name) => isGiven(name) && !allowed.includes(name));
  if (!stray) return chosen.open(options[chosen.key]!, options);
  const fix = stray === 'device' && chosen.key === 'config' ? 'Use --set target_backend=NAME.' : 'Leave it out.';
  const flag = stray.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  throw new InputError(`--${flag} does not go with ${chosen.title}. ${fix}`);
}

function placesOf(subset: readonly number[], { name, labels }: Source): number[] {
  const missing = subset.find((qubit) => !labels.includes(qubit));
  if (missing === undefined) return subset.map((qubit) => labels.indexOf(qubit));
  throw new InputError(`--qubits: ${name} has no qubit ${missing}. Use qubits 0 to ${labels.length - 1}.`);
}

/** A given target is of each subset, in the subset's order; or, if it is larger, of all the source's qubits. */
function loadTargets(source: Source, subsets: readonly number[][], path: string | undefined): (PauliVector | null)[] {
  if (path === undefined) return subsets.map((subset) => source.ideal && reduced(source.ideal, subset));
  const target = loadTargetState(path);
  const { labels, whole = labels } = source;
  return subsets.map((subset) => {
    if (widthOf(target) === subset.length) return target;
    const places = subset.map((place) => whole.indexOf(labels[place]));
    if (widthOf(target) === whole.length && !places.includes(-1)) return reduced(target, places);
    throw new InputError(
      `${path}: the target has ${widthOf(target)} qubits and the state has ${subset.length}. Change one of them.`,
    );
  });
}

function saveCounts(path: string, { counts }: Measured): void {
  try {
    writeAtomically(path, `${JSON.stringify(counts)}\n`);
  } catch (error) {
    throw new InputError(
      `--save-counts: cannot write "${path}" (${messageOf(error)}). Name a file that you may write.`,
    );
  }
}

async function runTomography(options: TomographyOptions): Promise<void> {
  const { saveCounts: saved } = options;
  if (saved) refuseToReplace(saved, '--save-counts', (text) => /^{"[XYZ]+":/.test(text));
  const fitter = parseChoice('--fitter', options.fitter, FITTERS);
  const source = await openSource(options);
  const subsets = (options.qubits ?? [source.labels]).map((subset) => placesOf(subset, source));
  for (const subset of subsets) checkFittable(subset.length, fitter);
  const targets = loadTargets(source, subsets, options.target);

  const measured = await source.measure(subsets);
  if (options.saveCounts !== undefined) saveCounts(options.saveCounts, measured);
  const { provenance, counts } = measured;
  const readout = options.mitigate === false ? null : measured.readout;
  if (readout) for (const place of subsets.flat()) checkReadable(readout[place], source.labels[place]);

  const seed = options.seed ?? 0;
  const fits = subsets.map((subset, index) => {
    const exact = measured.exact && reduced(measured.exact, subset);
    const code = source.code && subset.join() === source.labels.join() ? source.code : null;
    const request = { counts, subset, readout, fitter, seed, target: targets[index], exact, code };
    const fit = withFileName(source.name, () => reconstruct(request));
    const doubt = provenance.source === 'counts' && doubtOfQubitOrder(request);
    if (doubt) warn(`${source.name}: ${doubt}`);
    return { qubits: subset.map((place) => source.labels[place]), ...fit };
  });
  for (const { qubits, converged } of fits) {
    if (!converged) warn(`The fit of qubits ${qubits.join(', ')} stopped before it was proven to be the best.`);
  }
  const heading = { ...provenance, fitter, readout_mitigation: readout !== null, confidence: CONFIDENCE, seed };
  const result: TomographyResult = { ...heading, ...(fits.length === 1 ? fits[0] : { subsets: fits }) };
  printResult(options, result, renderTomography);
}

const MAX_SHOTS = 1e9;
const MAX_SUBSETS = 100;

function addSubset(text: string, earlier: number[][] = []): number[][] {
  const parts = text
    .replace(/^\s*\[|\]\s*$/g, '')
    .trim()
    .split(/\s*,\s*|\s+/);
  if (!parts.every((part) => /^\$?\d{1,6}$/.test(part))) throw new InvalidArgumentError('Give numbers, such as 0,2.');
  const subset = parts.map((part) => Number(part.replace('$', '')));
  if (new Set(subset).size < subset.length) throw new InvalidArgumentError('Name each qubit once.');
  if (earlier.length >= MAX_SUBSETS) throw new InvalidArgumentError(`Give at most ${MAX_SUBSETS} subsets.`);
  return [...earlier, subset];
}

function readoutErrors(text: string): { flip0: number; flip1: number }[] {
  return text.split(',').map((entry) => {
    const flips = entry.split(':').map((part) => (part.trim() === '' ? NaN : Number(part)));
    if (flips.length <= 2 && flips.every((flip) => flip >= 0 && flip < 1)) {
      return { flip0: flips[0], flip1: flips.at(-1)! };
    }
    throw new InvalidArgumentError('Give chances from 0 to below 1, such as 0.02, or 0.01:0.03,0.02:0.02.');
  });
}

export function register(program: Command): void {
  program
    .command('tomography')
    .description("reconstruct the state of a recipe's data qubits, of a circuit file, or from counts")
    .argument('[file]', 'a circuit: the state is that which OpenQASM measures last, or which Stim leaves unmeasured')
    .addOption(configOption().makeOptionMandatory(false))
    .addOption(setOption())
    .option('--counts <file>', 'counts by Pauli basis, as JSON or CSV, with qubit 0 rightmost')
    .option('--device <device>', 'the device that runs the circuit file (default: none, and no noise)')
    .option('--noise <model>', `one of ${NOISE_MODELS.join(', ')} (default: the recipe's, or aer)`)
    .option('--fitter <name>', 'linear (inversion, made positive) or lstsq (weighted least squares)', 'linear')
    .option('--qubits <list>', 'reconstruct only these, such as 0,2; may be repeated', addSubset)
    .option('--shots <n>', "for each basis (default: the recipe's shots x repeats, or 2048)", wholeNumber(1, MAX_SHOTS))
    .addOption(seedOption())
    .option('--mitigate', 'undo readout error (default: wherever it is known)')
    .option('--no-mitigate', 'leave readout error in the state')
    .option(
      '--readout-error <list>',
      'of --counts, for all qubits or from qubit 0 up: P, or P(1|0):P(0|1)',
      readoutErrors,
    )
    .option('--target <file>', 'the state for the fidelity: a circuit, or JSON with "real" and "imag"')
    .option('--save-counts <file>', 'also write the counts, as --counts reads them')
    .option('--hardware', 'measure the recipe on hardware, where the rung file enables it')
    .option('--campaign <id>', 'name the hardware run; the same command then joins it, or fits its counts again')
    .action((file: string | undefined, options: TomographyOptions) => runTomography({ ...options, file }));
}

import { type Command, InvalidArgumentError } from 'commander';
import { configOption, seedOption, setOption, wholeNumber } from '../options.js';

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

export function registerTomography(program: Command): void {
  program
    .command('tomography')
    .description("reconstruct the state of a recipe's data qubits, of a circuit file, or from counts")
    .argument('[file]', 'an OpenQASM 3 circuit; its last measurements say which qubits hold the state')
    .addOption(configOption().makeOptionMandatory(false))
    .addOption(setOption())
    .option('--counts <file>', 'JSON counts by Pauli basis, with qubit 0 rightmost')
    .option('--device <device>', 'the device that runs the circuit file (default: none, and no noise)')
    .option('--noise <model>', "aer, scheduled or none (default: the recipe's, or aer)")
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
    .action(async (file: string | undefined, _options: unknown, command: Command) => {
      const { runTomography } = await import('../handlers/tomography.js');
      await runTomography({ ...command.optsWithGlobals(), file });
    });
}

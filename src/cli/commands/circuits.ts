import { type Command, Option } from 'commander';
import { seedOption, wholeNumber } from '../options.js';

/** Sampling costs the same at any size, so this is only a guard against a slip of the finger. */
const MAX_SHOTS = 1e12;

export function registerCircuits(program: Command): void {
  program
    .command('simulate')
    .description("give the exact outcome probabilities of an OpenQASM 3 circuit in a device's own gates")
    .argument('<file>', 'the circuit, with at most 12 qubits entangled at once and 16 measured bits')
    .requiredOption('--device <device>', "a name, or a folder holding IBM's conf*.json and props*.json")
    .addOption(new Option('--noise <model>', 'aer, scheduled or none').default('aer'))
    .option('--shots <n>', 'also draw this many seeded shots', wholeNumber(1, MAX_SHOTS))
    .addOption(seedOption())
    .action(async (file: string, _options: unknown, command: Command) => {
      const { simulateFile } = await import('../handlers/simulate.js');
      simulateFile(file, command.optsWithGlobals());
    });
}

// `discover`: the best circuit for a state on one device.
import { join } from 'node:path';
import type { Command } from 'commander';
import { stringify } from 'yaml';
import { type DiscoveryRequest, discoveryConfig } from '../../../campaign/discovery.js';
import {
  type DiscoveryFiles,
  type FinishedRung,
  finishDiscovery,
  readDiscoveryFiles,
} from '../../../client/discovery.js';
import { buildStartRequest } from '../../../client/start-request.js';
import { InputError } from '../../../common/errors.js';
import { STIM_FILES } from '../../../config/files/circuit-folder.js';
import { prepareFolder, refuseToReplace, refuseToReplaceSource, writeAtomically } from '../../../config/files/write.js';
import type { ProtocolDefinition } from '../../../experiment/frozen-files.js';
import { DEFAULT_PROTOCOL } from '../../../protocols/index.js';
import type { RungConfig } from '../../../ratchet/rung/config.js';
import type { FollowOptions } from '../../campaign/follow.js';
import { startAndFollow } from '../../campaign/start.js';
import { dataOption, protocolOption, seedOption, setOption } from '../../options.js';
import { printResult, tell, warn } from '../../output.js';
import type { Session } from '../../session.js';
import { renderDiscovery } from './render.js';

interface DiscoverOptions extends FollowOptions, DiscoveryRequest, DiscoveryFiles {
  out: string;
  seed?: number;
}

const DERIVED_HEADER = "# Read by qratchet from a Stim file's final check. Qubit 0 is rightmost.\n";

/** So that the user can see what the search is for, and give it to other commands. */
function writeDerivedProtocol({ circuits, ...definition }: ProtocolDefinition, folder: string): void {
  const path = join(folder, 'derived-protocol.yaml');
  refuseToReplace(path, '--out', (text) => text.startsWith(DERIVED_HEADER));
  writeAtomically(path, DERIVED_HEADER + stringify(definition));
  const logical = definition.logical_x.length;
  tell(
    `The circuit's final check gives a [[${definition.stabilizers.length + logical},${logical}]] code and its state: see ${path}`,
  );
}

function warnOfMissedLimits({ score }: RungConfig, { winner, outside_limits }: FinishedRung): void {
  if (score.name === 'delivered_quality' && winner.score < 0)
    warn(`No recipe reaches the least yield of ${score.min_yield}; the winner is the one that comes nearest.`);
  if (outside_limits) warn(`Nothing within the limits was found, so the start stays, though ${outside_limits}.`);
}

async function discover(options: DiscoverOptions): Promise<void> {
  const { seed, campaign, storeDir, out } = options;
  const { derived, ...files } = readDiscoveryFiles(options);
  const config = discoveryConfig({ ...options, ...files });
  const { strategy, moves_per_challenger, allow_lower_distance } = config.search_space;
  if (strategy !== 'circuits' && (moves_per_challenger || allow_lower_distance))
    warn('With no --protocol and no --circuit nothing is annealed, so its moves and its fault distance do not apply.');
  const start = buildStartRequest('rung', { configs: [{ ...config }], seed, campaign }, storeDir);
  prepareFolder(out, '--out');
  if (options.circuit !== undefined) {
    for (const name of ['acceptance.qasm', ...Object.values(STIM_FILES)])
      refuseToReplaceSource(options.circuit, join(out, name), '');
  }
  if (derived) writeDerivedProtocol(derived, out);
  const onResult = async (result: unknown, { database }: Session): Promise<void> => {
    const rung = result as FinishedRung;
    warnOfMissedLimits(config, rung);
    printResult(options, await finishDiscovery(database, rung, out), (found) => renderDiscovery(found, seed));
  };
  await startAndFollow(start, { ...options, onResult });
}

export function register(program: Command): void {
  program
    .command('discover')
    .description('search for the circuit that delivers a state best on one device, and write it')
    .argument('[circuit]', 'the same as --circuit')
    .requiredOption(
      '--device <device>',
      "a device's name, grid, heavy_hex or all_to_all, or a calibration as CSV, JSON or a folder",
    )
    .requiredOption('--out <folder>', "where to write the winner's acceptance.qasm and its other circuits")
    .addOption(
      protocolOption(`with neither this nor --circuit, every design that ${DEFAULT_PROTOCOL.name} generates is tried`),
    )
    .option(
      '--circuit <file>',
      "a preparation to start from, in OpenQASM or Stim (default: the protocol's own, or ones built from its code)",
    )
    .addOption(dataOption())
    .option('--noise <model>', 'short for --set noise_model=... (default: realistic, or uniform on an abstract device)')
    .addOption(setOption('every recipe, and leave it out of the search; or a key of the search, such as step_budget'))
    .option('--score <name>', 'what to maximise', 'delivered_quality')
    .option('--min-yield <share>', 'the least acceptance x codespace_rate (default: 0.4, or 0.5 for generated designs)')
    .option('--max-qubits <count>', 'the most qubits that the winner may use')
    .option('--allow-lower-distance', "let a circuit win with a lower fault distance than its start's")
    .addOption(seedOption())
    .option('--campaign <id>', 'name the campaign; the same command then joins it, or prints its result')
    .action(async (circuit: string | undefined, _options: unknown, command: Command) => {
      const options = command.optsWithGlobals<DiscoverOptions>();
      if (circuit !== undefined && options.circuit !== undefined)
        throw new InputError(`Both ${circuit} and --circuit ${options.circuit} are given. Start from one.`);
      await discover({ circuit, ...options });
    });
}

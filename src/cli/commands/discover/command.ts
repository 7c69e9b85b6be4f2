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
import { dataOption, protocolOption } from '../../circuit-options.js';
import { DEVICE_FORMS, seedOption, setOption } from '../../options.js';
import { printResult, tell, warn } from '../../output.js';
import type { Session } from '../../session.js';
import { renderDiscovery } from './render.js';

interface DiscoverOptions extends FollowOptions, DiscoveryRequest, DiscoveryFiles {
  out: string;
  seed?: number;
}

const DERIVED_HEADER = `# Read by qratchet from a Stim file's final check. Qubit 0 is rightmost, unlike in Stim.
# Each Pauli observable is taken as a logical Z, so that a stabilizer state is logical zero.
`;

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
  const start = buildStartRequest('rung', { configs: [config], seed, campaign }, storeDir);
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
    .summary('search for a circuit with less logical error on one device')
    .description(
      'Search for the circuit that prepares an encoded state with the least logical error on one device, and write it.',
    )
    .argument(
      '[circuit]',
      "a circuit to start from, in OpenQASM or Stim (default: the protocol's own, or ones built from its code)",
    )
    .requiredOption('--device <device>', `required: ${DEVICE_FORMS}`)
    .requiredOption('--out <folder>', 'required: where to write the best circuit, which confirm then takes')
    .addOption(
      protocolOption(
        `default: what a Stim circuit's final check gives, or else ${DEFAULT_PROTOCOL.name}, whose generated designs are tried if there is no circuit`,
      ),
    )
    .option('--circuit <file>', 'the circuit to start from, given as an option')
    .addOption(dataOption())
    .option('--noise <model>', 'as for evaluate (default: realistic on a calibration, and uniform otherwise)')
    .addOption(setOption('the effort, as in step_budget=2; or how every circuit is judged, as in final_check=correct'))
    .option('--score <name>', 'what to maximise; the default asks for the least logical error', 'delivered_quality')
    .option(
      '--min-yield <share>',
      'the least yield that the winner may have (default: 0.4, or 0.5 for generated designs)',
    )
    .option('--max-qubits <count>', 'the most qubits that the winner may use')
    .option('--allow-lower-distance', "let a circuit win with a lower fault distance than its start's")
    .addOption(seedOption())
    .option('--campaign <id>', 'name the search; the same command then joins it, or prints its result')
    .action(async (circuit: string | undefined, options: DiscoverOptions) => {
      if (circuit !== undefined && options.circuit !== undefined)
        throw new InputError(`Both ${circuit} and --circuit ${options.circuit} are given. Start from one.`);
      await discover({ circuit, ...options });
    });
}

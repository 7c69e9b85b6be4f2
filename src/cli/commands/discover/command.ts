// `discover`: the best circuit for a state on one device.
import { join } from 'node:path';
import type { Command } from 'commander';
import {
  type CircuitDiscoveryRequest,
  circuitDiscoveryConfig,
  finishCircuitDiscovery,
} from '../../../client/discovery/circuits.js';
import { type FinishedRung, discoveryConfig, finishDiscovery } from '../../../client/discovery/designs.js';
import { buildStartRequest } from '../../../client/start-request.js';
import { InputError } from '../../../common/errors.js';
import { STIM_FILES } from '../../../config/files/circuit-folder.js';
import { prepareFolder, refuseToReplaceSource } from '../../../config/files/write.js';
import { DEFAULT_PROTOCOL } from '../../../protocols/index.js';
import type { FollowOptions } from '../../campaign/follow.js';
import { startAndFollow } from '../../campaign/start.js';
import { dataOption, protocolOption, seedOption, setOption } from '../../options.js';
import { printResult, warn } from '../../output.js';
import type { Session } from '../../session.js';
import { renderCircuitDiscovery } from './circuits.js';
import { renderDiscovery } from './designs.js';

interface DiscoverOptions extends FollowOptions, CircuitDiscoveryRequest {
  out: string;
  noise?: string;
  seed?: number;
}

async function discover(options: DiscoverOptions): Promise<void> {
  const { seed, campaign, storeDir, out, noise } = options;
  const request = { ...options, set: [...(noise === undefined ? [] : [`noise_model=${noise}`]), ...options.set] };
  if (options.data !== undefined && options.circuit === undefined) throw new InputError('--data goes with --circuit.');
  const searchesCircuits = options.protocol !== undefined || options.circuit !== undefined;
  const config = searchesCircuits ? circuitDiscoveryConfig(request) : discoveryConfig(request);
  if (options.minYield !== undefined && config.score.name !== 'delivered_quality') {
    throw new InputError(`--min-yield belongs to delivered_quality, not to ${config.score.name}. Leave it out.`);
  }
  const start = buildStartRequest('rung', { configs: [{ ...config }], seed, campaign }, storeDir);
  prepareFolder(out, '--out');
  if (options.circuit !== undefined) {
    for (const name of ['acceptance.qasm', ...Object.values(STIM_FILES)])
      refuseToReplaceSource(options.circuit, join(out, name), '');
  }
  const onResult = async (result: unknown, { database }: Session): Promise<void> => {
    const rung = result as FinishedRung;
    if (config.score.name === 'delivered_quality' && rung.winner.score < 0) {
      warn(`No recipe reaches the least yield of ${config.score.min_yield}; the winner is the one that comes nearest.`);
    }
    if (searchesCircuits)
      printResult(options, await finishCircuitDiscovery(database, rung, out), renderCircuitDiscovery);
    else printResult(options, await finishDiscovery(database, rung, out), (found) => renderDiscovery(found, seed ?? 0));
  };
  await startAndFollow(start, { ...options, onResult });
}

export function register(program: Command): void {
  program
    .command('discover')
    .description('search for the circuit that delivers a state best on one device, and write it')
    .requiredOption('--device <device>', "a device's name, or a calibration as CSV, JSON or a folder")
    .requiredOption('--out <folder>', "where to write the winner's acceptance.qasm and its other circuits")
    .addOption(
      protocolOption(`with neither this nor --circuit, every design that ${DEFAULT_PROTOCOL.name} generates is tried`),
    )
    .option('--circuit <file>', "a preparation to start from, in OpenQASM or Stim (default: the protocol's own)")
    .addOption(dataOption())
    .option('--noise <model>', 'short for --set noise_model=...')
    .addOption(setOption('every recipe, and leave it out of the search; or a key of the search, such as step_budget'))
    .option('--score <name>', 'what to maximise', 'delivered_quality')
    .option('--min-yield <share>', 'the least acceptance x codespace_rate (default: 0.4, or 0.5 for generated designs)')
    .addOption(seedOption())
    .option('--campaign <id>', 'name the campaign; the same command then joins it, or prints its result')
    .action(async (_options: unknown, command: Command) => {
      await discover(command.optsWithGlobals());
    });
}

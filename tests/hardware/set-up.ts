// A home whose commands can reach no IBM but the stand-in, and what the campaign tests share.
import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { type Client, WorkflowFailedError } from '@temporalio/client';
import { findFreePorts } from '../../src/runtime/embedded/ports.js';
import { ensureTemporalProgram } from '../../src/runtime/embedded/temporal-program.js';
import { TEMPORAL_SETTINGS } from '../../src/runtime/embedded/temporal.js';
import { cacheFolder } from '../../src/runtime/folders.js';
import { Home, eventually } from '../support/home.js';
import { smallRung } from '../support/rungs.js';
import type { StandIn } from './stand-in.js';

export const SUBMIT = /^POST \/api\/v1\/jobs$/;
export const LIST = /^GET \/api\/v1\/jobs$/;
export const POLL = /^GET \/api\/v1\/jobs\/\w+$/;

export async function homeBeside(ibm: StandIn): Promise<Home> {
  // HOME is about to change, and the servers' programs should not be fetched again.
  const home = new Home({ QRATCHET_CACHE: cacheFolder(), QRATCHET_THREADS: '1' });
  Object.assign(home.env, await ibm.start(home.folder));
  return home;
}

/** Gives the home a Temporal whose timers may be shorter than the usual second. The function returned ends it. */
export async function startBriskTemporal(home: Home, more: string[] = []): Promise<() => void> {
  const [port] = await findFreePorts(1);
  const settings = {
    ...TEMPORAL_SETTINGS.dynamic_config,
    'history.timerProcessorMaxTimeShift': '10ms',
    'history.workflowIdReuseMinimalInterval': '0s',
  };
  const args = [
    ['server', 'start-dev', '--headless', '--ip', '127.0.0.1', '--port', `${port}`, '--log-level', 'error'],
    ['--db-filename', join(home.folder, 'temporal.db'), ...more],
    ['--sqlite-pragma', 'journal_mode=WAL', '--sqlite-pragma', 'synchronous=OFF'],
    ...Object.entries(settings).map(([key, value]) => ['--dynamic-config-value', `${key}=${JSON.stringify(value)}`]),
  ];
  const server = spawn(await ensureTemporalProgram(), args.flat(), { stdio: ['ignore', 'pipe', 'ignore'] });
  let printed = '';
  server.stdout.on('data', (text) => (printed += text));
  await eventually('Temporal', () => printed.includes(`:${port}`));
  home.env.TEMPORAL_ADDRESS = `127.0.0.1:${port}`;
  return () => server.kill('SIGKILL');
}

/** One step, in which simulation promotes dropping the checks, since that is so much cheaper. */
export function hardwareRung(hardware: object = {}, policy: object = {}, changes: object = {}): object {
  return smallRung({
    search_space: { max_challengers_per_step: 1, dimensions: { verification: ['both', 'none'] } },
    tier_policy: { cheap_margin: 0.0001, enable_hardware: true, expensive_shots: 500, expensive_repeats: 2, ...policy },
    hardware: { backend_name: 'ibm_fez', ...hardware },
    score: { base_cost: 40 },
    step_budget: 1,
    ...changes,
  });
}

/** Starts a job as Temporal's own tools would. Its result fails with the workflow's message. */
export async function launch(client: Client, type: string, id: string, configs: object[], more: object = {}) {
  const input = { configs, hardware: true, ...more };
  const options = { taskQueue: 'qratchet', workflowId: id, workflowTaskTimeout: '3s' } as const;
  const handle = await client.workflow.start(type, { ...options, args: [input] });
  const result = () =>
    handle.result().catch((error) => {
      throw error instanceof WorkflowFailedError ? new Error(error.cause?.message) : error;
    });
  return { handle, result };
}

// Records this release's stored formats, which tests/released then holds every later release to.
//   npm run record-release
import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { historyToJSON } from '@temporalio/common/proto-utils';
import { packagePath } from '../src/config/files/package.js';
import { decodeHistory } from '../src/store/history.js';
import { Home, eventually } from '../tests/support/home.js';
import { longRung, smallRung } from '../tests/support/rungs.js';
import { sql, temporal } from '../tests/support/temporal.js';
import { FOLDER, circuitSearch, writeUsersFiles } from './release.js';

/** A job of every type, with steering, a continued run, a circuit search and a rehearsed hardware tier; and one left open. */
async function runCampaigns(home: Home, address: string, url: string): Promise<void> {
  const small = home.rungFile('small', smallRung({ step_budget: 1 }));
  const rehearsed = {
    tier_policy: { cheap_margin: 0.0001, enable_hardware: true },
    hardware: { backend_name: 'fake_fez' },
  };
  const hardware = home.rungFile('hardware', smallRung({ step_budget: 1, ...rehearsed }));
  await home.json(['run-experiment', '--config', small, '--campaign', 'experiment']);
  await home.json([
    'run-transfer',
    '--config',
    small,
    '--backends',
    'fake_fez',
    'fake_kyoto',
    '--campaign',
    'transfer',
  ]);
  await home.json(['run-challenger-set', '--config', small, '--campaign', 'steps']);
  await home.json(['run-step', '--config', small, '--campaign', 'steps']);
  await home.json(['run-rung', '--config', hardware, '--hardware', '--campaign', 'rehearsal']);
  await home.json(['tomography', '--config', hardware, '--hardware', '--shots', '16', '--campaign', 'tomography']);
  writeUsersFiles(home.folder);
  await home.json([...circuitSearch('circuits', 2, 3000), '--noise', 'scheduled']);

  const workflow = (id: string, ...args: string[]): Promise<unknown> =>
    temporal(address, 'workflow', ...args, '-w', id, '--identity', 'recorder');
  const set = { step_budget: 1, max_challengers_per_step: 2, moves_per_challenger: 3000 };
  const discovery = { protocol: 'cz_422', circuit: 'plain', device: 'fake_fez', noise: 'scheduled', set };
  await workflow(
    'discover',
    'execute',
    '--type',
    'discover',
    '--task-queue',
    'qratchet',
    '--input',
    JSON.stringify(discovery),
  );
  const startPaused = async (id: string, input: object): Promise<void> => {
    await workflow(
      id,
      'signal-with-start',
      '--type',
      'ratchet',
      '--task-queue',
      'qratchet',
      '--input',
      JSON.stringify(input),
      '--signal-name',
      'pause',
    );
    await eventually('its rung', async () => (await sql(url, 'SELECT 1 FROM rungs WHERE campaign_id = $1', id)).length);
  };
  await startPaused('ratchet', {
    configs: [longRung(2), smallRung({ rung: 2, step_budget: 1 })],
    max_history_events: 1,
  });
  await home.json(['propose', 'ratchet', '--set', 'shots=100']);
  await home.json(['resume', 'ratchet']);
  await startPaused('open', { configs: [smallRung()] });
}

/** The migrations as they are now, and then every row. */
async function dump(url: string): Promise<string> {
  const migrations = packagePath('src/store/migrations');
  const statements = readdirSync(migrations)
    .sort()
    .map((file) => readFileSync(`${migrations}/${file}`, 'utf8'));
  statements.push('CREATE TABLE migrations (name text PRIMARY KEY);');
  for (const { tablename } of await sql(
    url,
    "SELECT tablename FROM pg_tables WHERE schemaname = 'public' ORDER BY 1",
  )) {
    const insert = `SELECT format('INSERT INTO %I SELECT (%L::%1$I).*;', $1::text, t::text) AS line FROM ${tablename} t`;
    statements.push(...(await sql(url, insert, tablename)).map(({ line }) => line as string));
  }
  return statements.join('\n');
}

const home = new Home({ QRATCHET_IDENTITY: 'recorder' });
try {
  const { temporal_address: address, database_url: url } = await home.up();
  await runCampaigns(home, address, url);
  rmSync(`${FOLDER}/histories`, { recursive: true, force: true });
  mkdirSync(`${FOLDER}/histories`, { recursive: true });
  for (const [index, run] of (await sql(url, 'SELECT * FROM runs ORDER BY first_seen')).entries()) {
    const history: unknown = run.history
      ? JSON.parse(historyToJSON(decodeHistory(gunzipSync(run.history))))
      : await temporal(address, 'workflow', 'show', '-w', run.workflow_id, '-r', run.run_id);
    const name = `${String(index).padStart(2, '0')}-${run.workflow_id.replaceAll('/', '-')}.json`;
    writeFileSync(`${FOLDER}/histories/${name}`, `${JSON.stringify({ workflowId: run.workflow_id, history })}\n`);
  }
  writeFileSync(`${FOLDER}/database.sql.gz`, gzipSync(await dump(url)));
  for (const campaign of ['ratchet', 'circuits'])
    writeFileSync(`${FOLDER}/${campaign}.jsonl`, (await home.run(['export', campaign, '--format', 'jsonl'])).stdout);
} finally {
  await home.close();
}

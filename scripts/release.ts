// Where a release is recorded, and the user's files that its recordings share.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../src/config/files/package.js';

/** The package's version, unless RELEASE names another. */
const release =
  process.env.RELEASE ?? (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }).version;

export const FOLDER = packagePath('tests/fixtures/released', release);
mkdirSync(FOLDER, { recursive: true });

/** Writes mine.yaml and mine.qasm: a protocol and a circuit that qratchet does not ship under those names. */
export function writeUsersFiles(folder: string): void {
  const example = (name: string): string => readFileSync(packagePath('examples/protocols', name), 'utf8');
  writeFileSync(join(folder, 'mine.yaml'), example('h_412.yaml').replaceAll('h_412', 'mine'));
  writeFileSync(join(folder, 'mine.qasm'), example('h_412.qasm'));
}

/** The command for a short circuit search from those files. */
export function circuitSearch(campaign: string, steps: number, moves: number): string[] {
  const effort = [
    `step_budget=${steps}`,
    `patience=${steps}`,
    'max_challengers_per_step=2',
    `moves_per_challenger=${moves}`,
  ];
  return [
    ...['discover', '--protocol', 'mine.yaml', '--circuit', 'mine.qasm', '--device', 'fake_perth'],
    ...effort.flatMap((setting) => ['--set', setting]),
    ...['--campaign', campaign, '--out', campaign],
  ];
}

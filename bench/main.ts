// `npm run bench` runs every section; `npm run bench -- simulator` runs those named.
import { cpus } from 'node:os';
import { suggest } from '../src/common/errors.js';

/** Each is loaded only when it runs. */
const SECTIONS: Record<string, () => Promise<void>> = {
  simulator: async () => (await import('./simulator.js')).benchSimulator(),
  evaluate: async () => (await import('./evaluate.js')).benchEvaluate(),
  stim: async () => (await import('./stim.js')).benchStim(),
  noise: async () => (await import('./noise.js')).benchNoise(),
  twirl: async () => (await import('./twirl/main.js')).benchTwirl(),
  'hardware-runs': async () => (await import('./hardware-runs.js')).benchHardwareRuns(),
  confirm: async () => (await import('./confirm.js')).benchConfirm(),
  compiler: async () => (await import('./compiler.js')).benchCompiler(),
  annealing: async () => (await import('./annealing.js')).benchAnnealing(),
  synthesis: async () => (await import('./synthesis.js')).benchSynthesis(),
  search: async () => (await import('./search.js')).benchSearch(),
  rungs: async () => (await import('./rungs.js')).benchRungs(),
  campaign: async () => (await import('./campaign.js')).benchCampaign(),
  playground: async () => (await import('./playground.js')).benchPlayground(),
  dashboard: async () => (await import('./dashboard.js')).benchDashboard(),
  threads: async () => (await import('./threads.js')).benchThreads(),
  workers: async () => (await import('./workers.js')).benchWorkers(),
  tomography: async () => (await import('./tomography.js')).benchTomography(),
  files: async () => (await import('./files.js')).benchFiles(),
  scale: async () => (await import('./scale.js')).benchScale(),
};

const known = Object.keys(SECTIONS);
const chosen = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = chosen.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`Unknown section "${unknown}". ${suggest(unknown, known)}`);
  process.exit(2);
}
console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.version}`);
for (const name of chosen) {
  console.log(`\n== ${name} ==`);
  await SECTIONS[name]();
}

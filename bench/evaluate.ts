// How long the whole `evaluate` command takes, with its compiling and its analysis.
import { execFileSync } from 'node:child_process';
import { formatNumber } from '../src/common/format.js';
import { median } from '../src/common/statistics.js';
import { packagePath } from '../src/config/files/package.js';

const CASES = [
  ['all_to_all', 'uniform'],
  ['grid', 'uniform'],
  ['fake_boston', 'aer'],
  ['fake_boston', 'scheduled'],
  ['fake_boston', 'realistic'],
];

export function benchEvaluate(): void {
  const [circuit, protocol] = ['steane_h-resets.qasm', 'steane_h.yaml'].map((file) =>
    packagePath('tests/fixtures/steane', file),
  );
  const command = [packagePath('bin/qratchet.js'), 'evaluate', circuit, '--protocol', protocol];
  console.log("Steane's H state, with 14 checks on two reused ancillas. Seconds from the command's start to its end:");
  for (const [device, noise] of CASES) {
    const seconds = Array.from({ length: noise === 'realistic' ? 1 : 3 }, () => {
      const start = performance.now();
      execFileSync(process.execPath, [...command, '--device', device, '--noise', noise]);
      return (performance.now() - start) / 1000;
    });
    console.log(`  ${device}, ${noise}: ${formatNumber(median(seconds), 2)}`);
  }
}

// A reconstructed state as a terminal shows it.
import { describeCompilation } from '../../../client/circuits/for-device.js';
import { formatFixed } from '../../../common/format.js';
import type { DensityMatrix } from '../../../experiment/tomography/density.js';
import type { Fidelities, Fitter, Reconstruction } from '../../../experiment/tomography/reconstruct.js';
import { table } from '../../output.js';
import type { Provenance } from './sources.js';

type Fit = Reconstruction & { qubits: number[] };

export type TomographyResult = Provenance & {
  fitter: Fitter;
  readout_mitigation: boolean;
  confidence: number;
  seed: number;
} & (Fit | { subsets: Fit[] });

/** A larger matrix does not fit a terminal. */
const LARGEST_DRAWN = 4;

const fixed = (value: number): string => formatFixed(value, 4);

function renderMatrix({ real, imag }: DensityMatrix): string {
  if (real.length > LARGEST_DRAWN) return `--json gives the ${real.length} x ${real.length} density matrix.`;
  const names = real.map((_, index) => index.toString(2).padStart(Math.log2(real.length), '0'));
  const entry = (i: number, k: number): string =>
    `${fixed(real[i][k]).padStart(7)} ${fixed(imag[i][k]).replace(/^(?!-)/, '+')}i`;
  return table(
    ['', ...names],
    names.map((name, i) => [name, ...names.map((_, k) => entry(i, k))]),
  );
}

function fidelityRows(fit: Fidelities): string[][] {
  if (fit.fidelity === null) return [['fidelity', 'name a state with --target']];
  const within = (value: number, interval: number[]): string => `${fixed(value)} (${interval.map(fixed).join(' to ')})`;
  return [
    ['fidelity', within(fit.fidelity, fit.fidelity_interval!)],
    [
      '  before positivity',
      `${fixed(fit.raw_fidelity!)} ± ${fixed(fit.raw_fidelity_interval![1] - fit.raw_fidelity!)}`,
    ],
    ...(fit.exact_fidelity === null ? [] : [['  exact', fixed(fit.exact_fidelity)]]),
  ];
}

function renderFit(fit: Fit): string {
  const ends = (values: number[]): string =>
    (values.length > 4 ? [...values.slice(0, 3).map(fixed), '...', fixed(values.at(-1)!)] : values.map(fixed)).join(
      ' ',
    );
  const rows = [
    ...fidelityRows(fit),
    ['purity', fixed(fit.purity)],
    ['eigenvalues before', ends(fit.eigenvalues_before)],
    ['eigenvalues after', ends(fit.eigenvalues_after)],
    ['shots used', String(fit.shots_used)],
  ];
  const parts = [`Qubits ${fit.qubits.join(', ')}, the first rightmost:`, table([], rows), renderMatrix(fit.state)];
  if (!fit.logical) return parts.join('\n');
  const logical = [...fidelityRows(fit.logical), ['weight in the code', fixed(fit.logical.codespace_rate)]];
  const title = '\nProjected onto the code, logical qubit 0 rightmost:';
  return [...parts, title, table([], logical), renderMatrix(fit.logical.state)].join('\n');
}

function originOf({ simulated, device, noise_model, shots }: Provenance): string {
  if (simulated === null) return 'Counts from a file';
  const where = device === null ? 'with no device and no noise' : `on ${device}`;
  const model = device !== null && noise_model !== null ? `, noise model ${noise_model}` : '';
  return `${simulated ? 'Simulated' : 'Measured'} ${where}${model}, ${shots} shots a basis`;
}

export function renderTomography(result: TomographyResult): string {
  const readout = result.readout_mitigation ? 'is mitigated (--no-mitigate leaves it in)' : 'is not mitigated';
  const method = `Fitter ${result.fitter}, ${100 * result.confidence}% intervals. Readout error ${readout}.`;
  const fits = 'subsets' in result ? result.subsets : [result];
  const compiled = result.compilation ? `\n${describeCompilation(result.compilation)}` : '';
  return [`${originOf(result)}.${compiled}\n${method}`, ...fits.map(renderFit)].join('\n\n');
}

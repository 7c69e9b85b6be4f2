// The findings on the circuits that the search makes.
import type { WinnerAnalysis } from '../../src/campaign/rung.js';
import type { CircuitDiscovery } from '../../src/client/discovery/circuits.js';
import { memoised } from '../../src/common/collections.js';
import { formatFixed } from '../../src/common/format.js';
import { geometricMean } from '../../src/common/statistics.js';
import { packagePath } from '../../src/config/files/package.js';
import { evaluateCircuit } from '../../src/index.js';
import { markdownTable, short } from './markdown.js';

export interface Finding {
  protocol: string;
  discovery: CircuitDiscovery;
}

/** From the package's root. */
export const circuitPathOf = ({ protocol, discovery }: Finding): string =>
  `examples/found/${protocol}-${discovery.device}.qasm`;

const analysisOf = ({ discovery }: Finding): Required<WinnerAnalysis> =>
  discovery.winner.analysis as Required<WinnerAnalysis>;

/** How many times less than the bare qubits' its error is. */
function gainOf(finding: Finding, figure: 'delivered' | 'heralded' | 'drifted'): number {
  const analysis = analysisOf(finding);
  return analysis.bare_qubit!.infidelity / analysis[figure].logical_infidelity;
}

/** The same lead with nothing assumed: under `scheduled`, the circuit and the bare qubits both start perfectly. */
const gainUnderScheduled = memoised((finding: Finding): number => {
  const path = packagePath(circuitPathOf(finding));
  const { protocol, discovery } = finding;
  const { metrics, analysis } = evaluateCircuit(path, { protocol, device: discovery.device, noise: 'scheduled' });
  return analysis.bare_qubit!.infidelity / metrics.logical_infidelity!;
});

function rowOf(finding: Finding): string[] {
  const { delivered, heralded, drifted, bare_qubit } = analysisOf(finding);
  return [
    `[${finding.discovery.device}](../${circuitPathOf(finding)})`,
    short(finding.discovery.best_given!.metrics.logical_infidelity!),
    short(delivered.logical_infidelity),
    formatFixed(delivered.yield, 2),
    short(bare_qubit!.infidelity),
    formatFixed(gainOf(finding, 'delivered'), 1),
    short(heralded.logical_infidelity),
    formatFixed(gainOf(finding, 'heralded'), 1),
    short(drifted.logical_infidelity),
    formatFixed(gainUnderScheduled(finding), 1),
  ];
}

const HEAD = [
  'Device',
  'Best given',
  'Found',
  'Yield',
  'Bare',
  'Times less',
  'Heralded',
  'Times less',
  'Drifted',
  'Times less, `scheduled`',
];

export function circuitSections(cz: Finding[], h: Finding[]): string[] {
  const summary = (figure: 'delivered' | 'heralded'): string => {
    const gains = cz.map((each) => gainOf(each, figure));
    const wins = gains.filter((gain) => gain > 1).length;
    return `on ${wins} of ${cz.length} Heron and Nighthawk devices, with ${formatFixed(geometricMean(gains), 0)} times less logical error as a geometric mean`;
  };
  const [first] = cz.toSorted((a, b) => gainOf(b, 'delivered') - gainOf(a, 'delivered'));
  const decoupling = first.discovery.winner.spec.dynamical_decoupling ?? 'none';
  return [
    `**In simulation, an encoded CZ state beats the best pair of bare qubits ${summary('delivered')}.**
If the data must wait for the syndrome, it does so ${summary('heralded')}.`,
    `Much of the bare pair's error is that of a qubit which starts in |1⟩. That rate is [assumed](methods.md#realistic), and the
bare qubits are not checked for it. Under \`scheduled\`, where every qubit starts perfectly, the same circuits lead by
${formatFixed(geometricMean(cz.map(gainUnderScheduled)), 0)} times.`,
    `None of this was measured on hardware. Every figure is an exact simulation of one calibration under the \`realistic\` model, which is
[still too hopeful](methods.md#predicted-against-measured). \`npm run findings\` writes this page by running [\`discover\`](discover.md) with its defaults.`,
    '## The CZ state',
    `The state is |00> + |01> + |10> in the [[4,2,2]] code. Each device links to its circuit, and [Discover](discover.md#reading-the-result) explains the columns.
Yield is the share of shots that deliver a state.`,
    markdownTable(HEAD, cz.map(rowOf)),
    `To judge one again${decoupling === 'none' ? '' : ', with the decoupling pulses that it holds'}:`,
    `\`\`\`sh\nqratchet evaluate ${circuitPathOf(first)} --protocol cz_422 --device ${first.discovery.device}\n\`\`\``,
    '## Two H states in the [[6,2,2]] code',
    'The protocol `h_622` follows Dasu et al. (2025), and is made of files alone.',
    markdownTable(HEAD, h.map(rowOf)),
  ];
}

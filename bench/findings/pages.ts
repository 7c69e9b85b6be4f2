// The text of docs/findings.md, and of the README's part of it. Figures are written as `evaluate` prints them.
import { formatLead, rangeOfLead } from '../../src/campaign/lead.js';
import { formatNumber, formatPercent } from '../../src/common/format.js';
import { geometricMean } from '../../src/common/statistics.js';
import { type Finding, searchFor } from './found.js';

const leadOf = ({ lead }: Finding): number => lead;
const yieldOf = ({ heralded }: Finding): number => heralded.yield;
const ofProtocol = (all: Finding[], name: string, wide = false): Finding[] =>
  all.filter(({ protocol, isWide }) => protocol === name && isWide === wide);

const range = (values: number[], format: (value: number) => string): string =>
  `${format(Math.min(...values))} to ${format(Math.max(...values))}`;

const share = (findings: Finding[], holds: (each: Finding) => boolean): string =>
  `${findings.filter(holds).length} of ${findings.length}`;

const wins = (findings: Finding[]): string => share(findings, (each) => leadOf(each) > 1);

const commandFor = ({ path, protocol, device }: Finding): string =>
  `npx qratchet evaluate ${path} --protocol ${protocol} --device ${device}`;

const COLUMNS: Record<string, (finding: Finding) => string> = {
  Device: ({ device, path }) => `[${device}](../${path})`,
  Qubits: ({ qubitCount }) => String(qubitCount),
  Lead: (finding) => formatLead(leadOf(finding)),
  Range: (finding) => rangeOfLead(finding)!.map(formatLead).join(' to '),
  Yield: (finding) => formatPercent(yieldOf(finding)),
  'Heralded error': ({ heralded }) => formatNumber(heralded.logical_infidelity),
  Bare: ({ bareError }) => formatNumber(bareError),
  'Lead, `scheduled`': ({ scheduledLead }) => formatLead(scheduledLead),
};

const exampleOf = (findings: Finding[]): Finding =>
  findings.find(({ device }) => device === 'fake_boston') ?? findings[0];

/** With the commands that find and judge one of its rows. */
function tableOf(findings: Finding[]): string {
  const head = Object.keys(COLUMNS);
  const rows = findings.map((finding) => Object.values(COLUMNS).map((cell) => cell(finding)));
  const table = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
  return `${table}\n\n${commandsFor(exampleOf(findings))}`;
}

const commandsFor = (example: Finding): string =>
  `\`\`\`sh\n${commandFor(example)}\nnpx qratchet ${searchFor(example).join(' ')} --out best\n\`\`\``;

function describeLeads(cz: Finding[]): string {
  const leads = cz.map(leadOf);
  return `lead is ${formatLead(geometricMean(leads))} as a geometric mean (${range(leads, formatLead)})`;
}

function describeStraying(cz: Finding[]): string {
  const [least, most] = [0, 1].map((end) => formatLead(geometricMean(cz.map((each) => rangeOfLead(each)![end]))));
  return `Real runs stray from the model, so on a device that mean could be anywhere from ${least} to ${most}.`;
}

const mostQubits = (findings: Finding[]): number => Math.max(...findings.map(({ qubitCount }) => qubitCount));

export function readmeFindings(all: Finding[]): string {
  const wide = ofProtocol(all, 'cz_422', true);
  const example = exampleOf(ofProtocol(all, 'cz_422'));
  return `**In simulation, this circuit of ${example.qubitCount} qubits has a lead of ${formatLead(leadOf(example))} on IBM's Boston chip, and keeps ${formatPercent(yieldOf(example))} of its shots.**
With up to ${mostQubits(wide)} qubits, the search wins on ${wins(wide)} current chips, and its ${describeLeads(wide)}.
${describeStraying(wide)} None of these circuits has run on hardware.
The [findings](docs/findings.md) give the command for each figure.`;
}

export function findingsPage(all: Finding[]): string {
  const narrow = ofProtocol(all, 'cz_422');
  const wide = ofProtocol(all, 'cz_422', true);
  const t = ofProtocol(all, 't_422');
  const h = ofProtocol(all, 'h_622');
  const cultivated = ofProtocol(all, 't_colour', true);
  return `# Findings

These are the circuits that [\`discover\`](discover.md) found for each shipped Heron and Nighthawk device. None has run on hardware. Each
figure is a simulation of one calibration under the \`realistic\` model, which has been [set beside real runs](noise.md#predicted-against-measured).

Under each table are the commands that judge and find one of its circuits; name another device for another row. \`npm run findings\` judges
them all and writes this page. Add \`-- --search cz_422\` to repeat that protocol's searches first.

| Column | Is |
| --- | --- |
| Lead | [The bare error over the heralded error](evaluate.md#the-lead). Above 1, the code wins |
| Range | The leads to expect, as real runs stray from the model. The bare qubits are held as predicted |
| Yield | The share of shots that deliver the state |
| Heralded error | The logical error after a noiseless final check, once the state has waited for its checks to be read |
| Bare | The error of the same state on the best qubits, with no code and no wrong starts |
| Lead, \`scheduled\` | The lead with only the noise that IBM publishes: add \`--noise scheduled\` |

## The CZ state on ten qubits

The state is |00⟩ + |01⟩ + |10⟩ in the [[4,2,2]] code. These circuits are narrow enough to simulate with no approximation.
They win on ${wins(narrow)} devices, and their ${describeLeads(narrow)}.
${describeStraying(narrow)}

${tableOf(narrow)}

## The CZ state by the default search

More qubits allow more checks and flags, which catch the faults that reach a gate's neighbours. These circuits win on ${wins(wide)} devices, and
their ${describeLeads(wide)}. ${describeStraying(wide)}

${tableOf(wide)}

Past 12 live qubits the noise is [twirled](evaluate.md#size), and a search might learn to exploit that. The \`twirl\`
[benchmark](performance.md) therefore judges these circuits again with their coherent errors left whole.

## Other states

Cultivation, \`t_colour\`, is the T state in the distance-3 colour code. It beats a bare qubit on ${wins(cultivated)} Nighthawk devices. These come from a
short search, and its command may now end with another circuit. [Discover](discover.md#beside-the-published-circuits) sets found circuits beside published ones.

${tableOf(cultivated)}

The protocol \`h_622\` is two H states in the [[6,2,2]] code, after Dasu et al. (2025). Bare qubits make those with no two-qubit gate, so
they are hard to beat.

${tableOf(h)}

The T state in the [[4,2,2]] code beats a bare qubit on ${wins(t)} devices, with leads of ${range(t.map(leadOf), formatLead)}, because one fault can spoil
it unseen. \`examples/found\` has the best of [its designs](discover.md#the-t-state) for each device.

${commandsFor(exampleOf(t))}
`;
}

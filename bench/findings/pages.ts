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
  Decoupling: ({ heralded }) => heralded.dynamical_decoupling!,
  'Error as stored': ({ storedError }) => formatNumber(storedError),
  'Lead, `scheduled`': ({ scheduledLead }) => formatLead(scheduledLead),
};

const exampleOf = (findings: Finding[]): Finding =>
  findings.find(({ device }) => device === 'fake_boston') ?? findings[0];

function describeStraying(cz: Finding[]): string {
  const [least, most] = [0, 1].map((end) => formatLead(geometricMean(cz.map((each) => rangeOfLead(each)![end]))));
  return `As real runs stray from the model, expect a mean of ${least} to ${most}.`;
}

/** With the command that gives one of its rows. */
function tableOf(findings: Finding[]): string {
  const head = Object.keys(COLUMNS);
  const rows = findings.map((finding) => Object.values(COLUMNS).map((cell) => cell(finding)));
  const table = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
  return `${table}\n\n\`\`\`sh\n${commandFor(exampleOf(findings))}\n\`\`\``;
}

function describeLeads(cz: Finding[]): string {
  const leads = cz.map(leadOf);
  return `Its lead is ${formatLead(geometricMean(leads))} as a geometric mean (${range(leads, formatLead)}), at yields of ${range(cz.map(yieldOf), formatPercent)}.`;
}

function describeSearch(findings: Finding[]): string {
  const isUnheralded = ({ holdsWait }: Finding): boolean => !holdsWait;
  const command = searchFor(exampleOf(findings)).join(' ');
  if (!findings.some(isUnheralded))
    return `Each is the winner of a short search, such as \`qratchet ${command}\`. A new search may end with another circuit.`;
  const which = findings.every(isUnheralded) ? 'each was' : `${share(findings, isUnheralded)} were`;
  return `Each is a winner of [\`discover\`](discover.md), but ${which} searched for under the noise model of release 0.2.0,
and with no wait for the syndrome, which is added only to judge it. A search with today's defaults may find better.`;
}

function describeWide(all: Finding[]): string {
  const wide = ofProtocol(all, 'cz_422', true);
  const most = Math.max(...wide.map(({ qubitCount }) => qubitCount));
  return `With up to ${most} qubits, where the noise must be [twirled](DOCS/evaluate.md#size), it wins on ${wins(wide)}. ${describeLeads(wide)}`;
}

export function readmeFindings(all: Finding[]): string {
  const cz = ofProtocol(all, 'cz_422');
  const example = exampleOf(cz);
  return `**In simulation, the CZ state in a code of four qubits beats bare qubits on ${wins(cz)} calibrations of IBM's current chips. ${describeLeads(cz)}**
${describeStraying(cz)} None has run on hardware.
${describeWide(all).replace('DOCS/', 'docs/')}
\`npm run findings\` gives these figures, and \`${commandFor(example)}\`
gives Boston's lead of ${formatLead(leadOf(example))}, at a yield of ${formatPercent(yieldOf(example))}.`;
}

export function findingsPage(all: Finding[]): string {
  const cz = ofProtocol(all, 'cz_422');
  const h = ofProtocol(all, 'h_622');
  const t = ofProtocol(all, 't_422');
  const cultivated = ofProtocol(all, 't_colour', true);
  const wide = ofProtocol(all, 'cz_422', true);
  return `# Findings

**In simulation, the CZ state in the [[4,2,2]] code beats bare qubits on ${wins(cz)} Heron and Nighthawk devices. ${describeLeads(cz)}**
${describeStraying(cz)} The T state in that code beats a bare qubit on ${wins(t)} devices.
${describeWide(all).replace('DOCS/', '')}

None of this was measured on hardware. Every figure is a simulation of one calibration under the \`realistic\` model, which has been
[set beside real runs](noise.md#predicted-against-measured). \`npm run findings\` judges the circuits in \`examples/found\` again and writes
this page, with no search; \`npm run findings -- --search cz_422\` searches for one protocol's again first. The command under each table gives one
row, and with another device's name in both places, that device's. It also says which faults the circuit tolerates.

| Column | Is |
| --- | --- |
| Lead | [Bare over heralded error](evaluate.md#the-lead). Above 1, the code wins |
| Range | The leads to expect, as real runs stray from the model. The bare qubits are held as predicted |
| Yield | The share of shots that deliver the heralded state |
| Heralded error | The logical error after a noiseless final check, once the state has waited for its syndrome |
| Bare | The error of the same state on the best qubits, with no code and no wrong starts |
| Decoupling | The best pulses for that wait. \`--set heralded=true --set dynamical_decoupling=xx\` writes both into the circuit |
| Error as stored | The logical error of the file as it is, with no wait or pulses added |
| Lead, \`scheduled\` | The lead with only the noise that IBM publishes: add \`--noise scheduled\` |

## The CZ state

The state is |00⟩ + |01⟩ + |10⟩, and each device links to its circuit. ${describeSearch(cz)}

${tableOf(cz)}

## The CZ state on more qubits

More checks and flags catch the faults that reach a neighbour. ${describeSearch(wide)}
These circuits are too wide for a density matrix, so their figures are exact only under the Pauli twirl of the noise. That
loses the coherence of ZZ and of offsets, and lets a leak strike only once. On the circuits above, heralded, the twirl gave
0.97 to 1.09 times the exact error on Boston, Fez, Kingston and Berlin. It has not been checked at this width.

${tableOf(wide)}

## Two H states in the [[6,2,2]] code

The protocol \`h_622\` follows Dasu et al. (2025), and is made of files alone. ${describeSearch(h)}

${tableOf(h)}

## Cultivation on Nighthawk

The protocol \`t_colour\` is the T state in the distance-3 colour code. It beats a bare qubit on ${wins(cultivated)} devices. ${describeSearch(cultivated)}
Their noise is twirled too. [Discover](discover.md) sets found circuits beside published ones.

${tableOf(cultivated)}

## The T state

Each circuit was, when it was searched for, the best of [the designs that \`t_422\` generates](discover.md#the-t-state), and ${share(t, ({ hasChecks }) => hasChecks)} have a check:
one fault can spoil the T state unseen, and a check's own gates add more such faults. \`qratchet discover --device fake_boston --out best\`
sets a winner beside the original's recipe, and beside the best with each choice of checks. Nothing runs on \`fake_kyoto\`, whose couplers are all dead.

${tableOf(t)}
`;
}

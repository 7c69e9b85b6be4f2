// An experiment's circuits on one device at a time, and what simulating them again shows.
import { type ReactNode, useMemo, useState } from 'react';
import type { Outcomes } from '../../../../src/circuit/circuit.js';
import { parseQasm } from '../../../../src/circuit/qasm/parse.js';
import { counted, formatFixed } from '../../../../src/common/format.js';
import { sum } from '../../../../src/common/statistics.js';
import type { Devices, RunView } from '../../../../src/dashboard/views.js';
import { isLiveDevice } from '../../../../src/devices/shipped.js';
import { READOUT_NOT_SIMULATED } from '../../../../src/ratchet/lessons/caveats.js';
import { fitOf } from '../../../../src/sim/compare.js';
import { CircuitDrawing } from '../../components/circuit-drawing.js';
import { SERIES } from '../../components/colours.js';
import { DeviceMap } from '../../components/device-map.js';
import { download } from '../../components/download.js';
import { OutcomeHistogram } from '../../components/histogram.js';
import { qubitRoles, qubitsInOrder } from '../../components/qubit-roles.js';
import { Select } from '../../components/select.js';
import { useFindings } from '../analyser.js';
import type { Question } from '../analysis-worker.js';
import { Analysis } from './analysis.js';
import { Explained } from './explained.js';
import { ModelFits } from './model-fits.js';
import { Timing } from './timing.js';

const VIEWS: [string, string][] = [
  ['explained', 'H, S, T, CNOT and CZ'],
  ['device', 'The device’s own'],
];

function questionOf(run: RunView, devices: Devices): Question {
  const { recipe, seed, target, files } = (run.simulation ?? run.prediction)!;
  return {
    recipe,
    seed,
    files,
    target: devices[target],
    noise: devices[run.device],
    qasm: run.circuits.acceptance.qasm,
  };
}

/** `predicted` is for a run in the hardware tier, which stores no probabilities. */
function Counts({ run, name, predicted }: { run: RunView; name: string; predicted?: Outcomes }): ReactNode {
  const { probabilities, counts } = run.circuits[name];
  const { recipe } = (run.simulation ?? run.prediction)!;
  const expected = probabilities ?? predicted;
  const kind = run.simulation ? 'Drawn' : isLiveDevice(recipe.target_backend) ? 'Measured' : 'Rehearsed';
  const shots = sum(Object.values(counts));
  if (!expected && shots === 0) return <p className="small muted">{READOUT_NOT_SIMULATED}</p>;
  const series = [
    ...(expected ? [{ label: `Predicted, ${recipe.noise_model} noise`, outcomes: expected, colour: SERIES[0] }] : []),
    { label: `${kind}, ${counted(shots, 'shot')}`, outcomes: counts, colour: SERIES[1] },
  ];
  const bits = recipe.circuit ? 'The readout of accepted shots' : 'The readout bits, then any syndrome bits';
  const fit = expected && fitOf(expected, counts);
  const distance = fit
    ? ` The two differ by ${formatFixed(fit.distance, 4)} in total variation, where shot noise alone gives about ${formatFixed(fit.shot_noise_distance, 4)}.`
    : '';
  return (
    <OutcomeHistogram
      title={`Outcomes: ${name}`}
      caption={`${run.label}. ${bits}; the first bit is rightmost.${distance}`}
      series={series}
    />
  );
}

function Run({ run, name, devices }: { run: RunView; name: string; devices: Devices }): ReactNode {
  const [view, setView] = useState('explained');
  const question = useMemo(() => questionOf(run, devices), [run, devices]);
  const findings = useFindings(question, run.analysis);
  const preparation = useMemo(() => parseQasm(question.qasm, 'acceptance'), [question]);
  const circuit = useMemo(() => parseQasm(run.circuits[name].qasm, name), [run, name]);
  return (
    <>
      <div className="card stack">
        <div className="row no-print">
          <Select label="Gates" value={view} choices={VIEWS} choose={setView} />
        </div>
        {view === 'explained' ? (
          <Explained run={run} devices={devices} />
        ) : (
          <CircuitDrawing
            title={`Circuit: ${name}`}
            caption={`${run.label}. A measurement names its bit by the register’s initial: s for syndrome, r for readout.`}
            circuit={circuit}
            order={qubitsInOrder(qubitRoles(circuit))}
          />
        )}
      </div>
      <Timing circuit={preparation} device={question.target} faults={findings.faults} />
      <div className="columns tops">
        <div className="card">
          <DeviceMap device={devices[run.device]} circuit={circuit} />
        </div>
        <div className="card">
          <Counts run={run} name={name} predicted={findings.predicted?.[name]} />
        </div>
      </div>
      {run.comparison && <ModelFits comparison={run.comparison[name]} />}
      <Analysis findings={findings} />
    </>
  );
}

export function Runs({ runs, devices }: { runs: RunView[]; devices: Devices }): ReactNode {
  const [label, setLabel] = useState(runs[0].label);
  const [name, setName] = useState('acceptance');
  const run = runs.find((each) => each.label === label) ?? runs[0];
  return (
    <>
      <div className="row ends no-print">
        <label className="field">
          <span>Run</span>
          <select value={label} onChange={({ target }) => setLabel(target.value)}>
            {runs.map((each) => (
              <option key={each.label}>{each.label}</option>
            ))}
          </select>
        </label>
        <label className="field">
          <span>Circuit</span>
          <select value={name} onChange={({ target }) => setName(target.value)}>
            {Object.keys(run.circuits).map((each) => (
              <option key={each}>{each}</option>
            ))}
          </select>
        </label>
        <button onClick={() => download(`${name}.qasm`, 'text/plain', run.circuits[name].qasm)}>
          Save as OpenQASM
        </button>
      </div>
      <Run key={run.label} run={run} name={name} devices={devices} />
    </>
  );
}

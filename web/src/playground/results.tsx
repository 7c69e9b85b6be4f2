import { type ReactNode, memo, useMemo, useState } from 'react';
import { describeWitness } from '../../../src/campaign/answer.js';
import { baselineOf } from '../../../src/campaign/lead.js';
import type { Outcomes } from '../../../src/circuit/circuit.js';
import { parseQasm } from '../../../src/circuit/qasm/parse.js';
import { syndromeSizeOf } from '../../../src/experiment/protocol.js';
import { protocolOf } from '../../../src/protocols/index.js';
import { sameValue } from '../../../src/ratchet/space.js';
import { READOUT_NOT_SIMULATED } from '../../../src/ratchet/lessons/caveats.js';
import { CircuitDrawing } from '../components/circuit-drawing.js';
import { SERIES } from '../components/colours.js';
import { DeviceMap } from '../components/device-map.js';
import { download } from '../components/download.js';
import { OutcomeHistogram } from '../components/histogram.js';
import { MetricsTable } from '../components/metrics-table.js';
import { explainScore } from '../components/scores.js';
import { StateStats } from '../components/state-stats.js';
import { askForBare, useFindings } from '../dashboard/analyser.js';
import { Analysis } from '../dashboard/views/analysis.js';
import { Timing } from '../dashboard/views/timing.js';
import { useAnswer } from '../simulator/use-answer.js';
import type { Run } from './play.js';

export interface KeptRun {
  label: string;
  colour: string;
  run: Run;
}

export function Summary({ run: { state, recipe, files, device } }: { run: Run }): ReactNode {
  const bare = useAnswer({ recipe, files, device }, askForBare);
  const { witness } = state;
  const isTested = witness.p_value !== undefined && witness.value > witness.threshold;
  const baseline = bare.busy ? undefined : bare.value;
  const looksAhead = baseline && !device.lattice && (state.logical_infidelity ?? 1) < baselineOf(baseline).infidelity;
  const advantages = [
    ...(recipe.heralded ? [] : ['no wait for its checks is added']),
    ...(recipe.noise_model === 'realistic' ? [] : ['the noise is not realistic']),
  ];
  return (
    <>
      <StateStats state={{ ...state, bare_qubit: baseline }} noBare={bare.problem ?? 'working it out…'} />
      {isTested && <p className="small muted verdict-line">{describeWitness('Witness', witness)}</p>}
      {looksAhead && advantages.length > 0 && (
        <p className="small muted verdict-line">
          This may flatter the code: {advantages.join(', and ')}. “qratchet evaluate” gives the fair lead.
        </p>
      )}
    </>
  );
}

/** The time axis at once, and the costlier analysis when it is asked for. */
function Faults({ run: { recipe, files, request, target, device, circuits } }: { run: Run }): ReactNode {
  const [isWanted, setIsWanted] = useState(false);
  const { qasm } = circuits.acceptance;
  const circuit = useMemo(() => parseQasm(qasm, 'acceptance'), [qasm]);
  const { seed } = request.settings;
  const question = useMemo(
    () => ({ recipe, files, seed, target, noise: device, qasm }),
    [recipe, files, seed, target, device, qasm],
  );
  const findings = useFindings(isWanted ? question : null);
  return (
    <section className="stack" aria-label="Time and faults">
      <label className="choice-line small no-print">
        <input type="checkbox" checked={isWanted} onChange={({ target }) => setIsWanted(target.checked)} />
        Find its harmful faults, its error budget and its density matrix
      </label>
      <Timing circuit={circuit} device={target} faults={findings.faults} />
      <Analysis findings={findings} />
    </section>
  );
}

/** What a run's syndrome bits stand for: the protocol's choice of checks, or else how many there are. A written circuit shows none. */
function checksIn({ recipe }: Run): unknown {
  const protocol = protocolOf(recipe);
  if (recipe.circuit) return 'pooled';
  return protocol.designs ? recipe[protocol.designs.checkField] : syndromeSizeOf(protocol.prepare(recipe));
}

/** Runs with unlike checks have unlike bit strings, and share only the bits that read the data. */
function readoutOf(outcomes: Outcomes, width: number): Outcomes {
  const shares: Outcomes = {};
  for (const [bits, share] of Object.entries(outcomes))
    shares[bits.slice(0, width)] = (shares[bits.slice(0, width)] ?? 0) + share;
  return shares;
}

export const Results = memo(function Results({ run, kept }: { run: Run; kept: readonly KeptRun[] }): ReactNode {
  const [chosen, setName] = useState('acceptance');
  const name = chosen in run.circuits ? chosen : 'acceptance';
  const { qasm } = run.circuits[name];
  const circuit = useMemo(() => parseQasm(qasm, name), [qasm, name]);
  const runs = [{ label: 'Now', colour: SERIES[0], run }, ...kept];
  const width = circuit.registers.at(-1)!.size;
  // Another state has other outcomes, and a written circuit lists only those of accepted shots.
  const laidOver = runs.filter(
    ({ run: { recipe } }) => recipe.protocol === run.recipe.protocol && !recipe.circuit === !run.recipe.circuit,
  );
  const alike = laidOver.every((each) => sameValue(checksIn(each.run), checksIn(run)));
  const series = laidOver.map(({ label, colour, run: { circuits } }) => {
    const { outcomes } = circuits[name];
    return { label, colour, outcomes: alike ? outcomes : readoutOf(outcomes, width) };
  });
  const columns = runs.map(({ label, colour, run: { scored, request } }) => ({
    label,
    colour,
    ...scored,
    score_name: request.score,
  }));
  const source = run.request.settings.evaluation === 'exact' ? 'Exact probabilities' : 'Drawn shots';
  const left = laidOver.length < runs.length ? ' Kept runs with outcomes of another kind are left out.' : '';
  const bits = run.recipe.circuit
    ? 'The readout of accepted shots, qubit 0 last.'
    : alike
      ? `The ${width} left bits read the data, qubit 0 last; any to their right are the syndrome.`
      : 'These runs differ in their checks, so only the data bits are shown.';
  return (
    <>
      <section className="card stack" aria-label="Circuit and outcomes">
        <div className="row">
          <label className="row small">
            Circuit
            <select value={name} onChange={(event) => setName(event.target.value)}>
              {Object.keys(run.circuits).map((each) => (
                <option key={each}>{each}</option>
              ))}
            </select>
          </label>
          <button className="quiet" onClick={() => download(`${name}.qasm`, 'text/plain', qasm)}>
            Save as OpenQASM
          </button>
        </div>
        {run.scored.metrics.readout_simulated === 0 ? (
          <p className="small muted">{READOUT_NOT_SIMULATED}</p>
        ) : (
          <OutcomeHistogram
            title={`Outcomes of ${name}`}
            caption={`${source}, of all shots. ${bits}${left}`}
            series={series}
          />
        )}
        <CircuitDrawing title="The preparation, as written" circuit={run.written} />
        <CircuitDrawing title={`Compiled for ${run.request.recipe.target_backend}`} circuit={circuit} />
      </section>
      <div className={kept.length > 0 ? 'stack' : 'columns tops'}>
        <div className="card">
          <MetricsTable columns={columns} />
          <p className="small muted note">{explainScore(run.request.score)}</p>
        </div>
        <div className="card">
          <DeviceMap device={run.device} circuit={circuit} />
        </div>
      </div>
      <Faults run={run} />
    </>
  );
});

import { type ReactNode, memo, useMemo, useState } from 'react';
import type { Outcomes } from '../../../src/circuit/circuit.js';
import { parseQasm } from '../../../src/circuit/qasm/parse.js';
import { formatNumber } from '../../../src/common/format.js';
import { withoutRoundoff } from '../../../src/common/statistics.js';
import { syndromeSizeOf } from '../../../src/experiment/protocol.js';
import { protocolOf } from '../../../src/protocols/index.js';
import { sameValue } from '../../../src/ratchet/space.js';
import { CircuitDrawing } from '../components/circuit-drawing.js';
import { SERIES } from '../components/colours.js';
import { DeviceMap } from '../components/device-map.js';
import { download } from '../components/download.js';
import { OutcomeHistogram } from '../components/histogram.js';
import { MetricsTable } from '../components/metrics-table.js';
import { Stats } from '../components/stats.js';
import type { Run } from './play.js';

export interface KeptRun {
  label: string;
  colour: string;
  run: Run;
}

function magicVerdict({ scored: { metrics, standard_errors }, bound }: Run): string {
  const lead = metrics.logical_magic_witness - bound;
  const errors = lead / (standard_errors.logical_magic_witness ?? 0);
  const limit = `${formatNumber(bound)}, the most that a state with no magic reaches`;
  if (lead <= 0) return `The witness does not pass ${limit}.`;
  const margin = `The witness passes ${limit}, by ${formatNumber(errors, 2)} standard errors`;
  return errors > 2 ? `${margin}.` : `${margin}: too few to tell from chance.`;
}

export function Summary({ run }: { run: Run }): ReactNode {
  const { score, metrics } = run.scored;
  const stats = {
    Score: formatNumber(score),
    Witness: formatNumber(metrics.logical_magic_witness),
    Acceptance: formatNumber(metrics.acceptance_rate),
    'Logical error': formatNumber(withoutRoundoff(metrics.logical_infidelity!)),
  };
  return (
    <>
      <Stats entries={stats} />
      <p className="small muted verdict-line">{magicVerdict(run)}</p>
    </>
  );
}

/** What a run's syndrome bits stand for: the protocol's choice of checks, or else how many there are. */
function checksIn({ request: { recipe } }: Run): unknown {
  const protocol = protocolOf(recipe);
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
  const [name, setName] = useState('acceptance');
  const { qasm } = run.circuits[name];
  const circuit = useMemo(() => parseQasm(qasm, name), [qasm, name]);
  const runs = [{ label: 'Now', colour: SERIES[0], run }, ...kept];
  const width = circuit.registers.at(-1)!.size;
  const alike = kept.every((each) => sameValue(checksIn(each.run), checksIn(run)));
  const series = runs.map(({ label, colour, run: { circuits } }) => {
    const { outcomes } = circuits[name];
    return { label, colour, outcomes: alike ? outcomes : readoutOf(outcomes, width) };
  });
  const columns = runs.map(({ label, colour, run: { scored } }) => ({ label, colour, ...scored }));
  const source = run.request.settings.evaluation === 'exact' ? 'Exact probabilities' : 'Drawn shots';
  const bits = alike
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
        <OutcomeHistogram
          title={`Outcomes of ${name}`}
          caption={`${source}, before postselection. ${bits}`}
          series={series}
        />
        <CircuitDrawing title="Encoder and checks, as written" circuit={{ ...circuit, operations: run.written }} />
        <CircuitDrawing title={`Compiled for ${run.request.recipe.target_backend}`} circuit={circuit} />
      </section>
      <div className={kept.length > 0 ? 'stack' : 'columns'}>
        <div className="card">
          <MetricsTable columns={columns} />
        </div>
        <div className="card">
          <DeviceMap device={run.device} placement={run.placement} dataQubitCount={width} />
        </div>
      </div>
    </>
  );
});

// The figures by which a state is judged, as a campaign's answer and the playground show them.
import type { ReactNode } from 'react';
import { baselineOf, describeDecoupling, describeStarts, formatLead } from '../../../src/campaign/lead.js';
import { formatNumber, formatPercent, listedWithAnd } from '../../../src/common/format.js';
import type { AnswerView } from '../../../src/dashboard/views.js';
import { formatResult, scoreUnit } from './scores.js';
import { Stats } from './stats.js';

export type JudgedState = Pick<
  AnswerView,
  'score' | 'score_name' | 'logical_infidelity' | 'yield' | 'witness' | 'bare_qubit' | 'lead' | 'heralded'
>;

/** A figure with a small line under it. */
export function Noted({ value, note }: { value: ReactNode; note: ReactNode }): ReactNode {
  return (
    <>
      {value}
      <span className="unit">{note}</span>
    </>
  );
}

/** `noBare` stands where a bare baseline is not known. Where there is a lead, the error and the yield are those behind it. */
export function StateStats({ state, noBare = 'not known' }: { state: JudgedState; noBare?: string }): ReactNode {
  const { score, score_name, lead, heralded, bare_qubit, witness } = state;
  const { logical_infidelity: error, yield: delivered } = heralded ?? state;
  const bare = bare_qubit && baselineOf(bare_qubit);
  const qubits = bare?.qubits ?? [];
  const where = `on qubit${qubits.length > 1 ? 's' : ''} ${listedWithAnd(qubits.map(String))}`;
  const missing = bare === null ? 'no short circuit found' : noBare;
  const method = [
    ...(heralded?.twirled ? ['twirled'] : []),
    ...(heralded?.interval ? [`sampled, ${heralded.interval.map((end) => formatNumber(end, 3)).join(' to ')}`] : []),
  ];
  const entries = {
    ...(typeof lead === 'number' && { Lead: <Noted value={formatLead(lead)} note="bare error over logical error" /> }),
    'Logical error': (
      <Noted
        value={formatResult(error)}
        note={[
          heralded
            ? `heralded, ${describeDecoupling(heralded)}, noiseless final check`
            : 'after a noiseless final check',
          ...method,
        ].join('; ')}
      />
    ),
    [qubits.length > 1 ? 'Bare qubits' : 'Bare qubit']: (
      <Noted
        value={formatResult(bare?.infidelity)}
        note={bare ? `${where}, ${describeStarts(bare.isChecked)}` : missing}
      />
    ),
    Yield: <Noted value={formatPercent(delivered)} note="of shots deliver a state" />,
    Witness: (
      <Noted
        value={formatNumber(witness.value)}
        note={`${witness.clears ? 'clears' : 'does not clear'} the magic bound of ${formatNumber(witness.threshold)}`}
      />
    ),
    Score: (
      <Noted
        value={formatNumber(score)}
        note={
          <>
            {scoreUnit(score_name, score)}
            <code className="under">{score_name}</code>
          </>
        }
      />
    ),
  };
  return (
    <div className="state-stats">
      <Stats entries={entries} />
    </div>
  );
}

// The figures by which a state is judged, as a campaign's answer and the playground show them.
import type { ReactNode } from 'react';
import { formatNumber, formatPercent, listedWithAnd } from '../../../src/common/format.js';
import { withoutRoundoff } from '../../../src/common/statistics.js';
import type { AnswerView } from '../../../src/dashboard/views.js';
import { scoreUnit } from './scores.js';
import { Stats } from './stats.js';

export type JudgedState = Pick<
  AnswerView,
  'score' | 'score_name' | 'logical_infidelity' | 'yield' | 'witness' | 'bare_qubit'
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

/** Such as "77 times less than bare"; null where there is nothing to divide. */
export function againstBare({ logical_infidelity: error, bare_qubit: bare }: JudgedState): string | null {
  if (!bare || error === null || withoutRoundoff(error) === 0 || withoutRoundoff(bare.infidelity) === 0) return null;
  const ratio = error / bare.infidelity;
  return `${formatNumber(Math.max(ratio, 1 / ratio), 2)} times ${ratio < 1 ? 'less' : 'more'} than bare`;
}

/** `noBare` stands where a bare baseline is not known. */
export function StateStats({ state, noBare = 'not known' }: { state: JudgedState; noBare?: string }): ReactNode {
  const { score, score_name, logical_infidelity: error, bare_qubit: bare, witness } = state;
  const qubits = bare ? (bare.qubits ?? [bare.qubit]) : [];
  const missing = bare === null ? 'no short circuit found' : noBare;
  const entries = {
    'Logical error': <Noted value={formatNumber(error && withoutRoundoff(error))} note={againstBare(state)} />,
    [qubits.length > 1 ? 'Bare qubits' : 'Bare qubit']: (
      <Noted
        value={formatNumber(bare && withoutRoundoff(bare.infidelity))}
        note={bare ? `no code, on qubit${qubits.length > 1 ? 's' : ''} ${listedWithAnd(qubits.map(String))}` : missing}
      />
    ),
    Yield: <Noted value={formatPercent(state.yield)} note="of shots deliver a state" />,
    Witness: (
      <Noted
        value={formatNumber(witness.value)}
        note={`${witness.clears ? 'clears' : 'misses'} the magic bound of ${formatNumber(witness.threshold)}`}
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

// What a campaign found, which its page and its report open with.
import { type ReactNode, memo } from 'react';
import { describeHardwareWitness, describeWitness } from '../../../../src/campaign/answer.js';
import { describeLead } from '../../../../src/campaign/lead.js';
import type { AnswerView, CampaignRecord } from '../../../../src/dashboard/views.js';
import { explainScore } from '../../components/scores.js';
import { StateStats } from '../../components/state-stats.js';
import { useAnswer } from '../../simulator/use-answer.js';
import { askForBare } from '../analyser.js';
import { Downloads } from './downloads.js';
import { ExperimentLink, Heading } from './links.js';

export function SourceBadges({ answer: { noiseless, noise_model, hardware } }: { answer: AnswerView }): ReactNode {
  return (
    <>
      <span className={noiseless ? 'badge warn' : 'badge'}>simulated, {noiseless ? 'no' : noise_model} noise</span>{' '}
      {hardware && (
        <span className={hardware.simulated ? 'badge' : 'badge good'}>
          {hardware.simulated ? 'rehearsed, not measured' : `witness measured on ${hardware.backend}`}
        </span>
      )}
    </>
  );
}

function describeSource({ rung, is_final }: AnswerView, rungCount: number): string {
  if (rung === null) return 'The state made';
  const whose = `${rungCount > 1 ? `rung ${rung}’s` : 'the'} ${is_final ? 'winner' : 'incumbent'}`;
  return `Best state ${is_final ? 'found' : 'so far'}: ${whose}`;
}

function notesOf({ notes, hardware, is_drifted, witness }: AnswerView): string[] {
  const isDoubtful =
    witness.value > witness.threshold && (!witness.clears || (witness.standard_errors_above ?? Infinity) < 2);
  return [
    ...(hardware ? [describeHardwareWitness({ ...hardware.witness, simulated: hardware.simulated })] : []),
    ...(isDoubtful ? [describeWitness('Witness', witness)] : []),
    ...(is_drifted ? ['These figures are under drift, and the bare qubits’ is not.'] : []),
    ...notes,
  ];
}

/** `campaign` is given where it stands beside another campaign's. */
export const Answer = memo(function Answer({
  record,
  campaign,
}: {
  record: CampaignRecord;
  campaign?: string;
}): ReactNode {
  const found = useAnswer(record.bare_question, askForBare);
  if (!record.answer) return null;
  const { bare_question: question } = record;
  const answer = question ? { ...record.answer, bare_qubit: found.busy ? undefined : found.value } : record.answer;
  const { protocol, device, lead, witness, experiment_id } = answer;
  const notes = notesOf(answer);
  return (
    <section className="card stack answer" aria-label={`The answer of ${record.campaign}`} aria-busy={found.busy}>
      <header>
        <p className="small muted">
          {campaign !== undefined && <strong>{campaign}. </strong>}
          {describeSource(answer, record.rungs.length)}, <ExperimentLink id={experiment_id} campaign={campaign} />
        </p>
        <Heading>
          {protocol.title}, on {device}
        </Heading>
        <p className="small muted">
          <SourceBadges answer={answer} /> {protocol.ket}
        </p>
      </header>
      <StateStats state={answer} noBare={question ? (found.problem ?? 'working it out…') : 'not on record'} />
      {typeof lead === 'number' && (
        <p className={lead > 1 ? 'notice good' : 'notice warn'}>{describeLead(answer, witness)}</p>
      )}
      {answer.caveats.length > 0 && <p className="notice warn small">{answer.caveats.join(' ')}</p>}
      {notes.length > 0 && (
        <ul className="small">
          {notes.map((note) => (
            <li key={note}>{note}</li>
          ))}
        </ul>
      )}
      <details className="small muted">
        <summary>What these figures mean</summary>
        <ul>
          <li>
            The lead is the bare qubits’ error over the heralded state’s. A code is worth having only above 1. It is
            worked out when a search ends.
          </li>
          <li>Logical error is what is still wrong with an accepted state after a noiseless final check.</li>
          <li>Heralded means that the state waits until its syndrome is known, under the best decoupling.</li>
          <li>
            Bare qubits hold the same state with no code, on the device’s best qubits. A measurement before their
            circuit would remove wrong starts, so they are given none.
          </li>
          <li>Yield is the share of shots that pass the checks and leave a state inside the code.</li>
          <li>The witness is the fidelity that shots would show. No state without magic can pass the magic bound.</li>
          <li>{explainScore(answer.score_name)}</li>
        </ul>
      </details>
      {campaign === undefined && answer.score_name !== null && <Downloads id={experiment_id} />}
    </section>
  );
});

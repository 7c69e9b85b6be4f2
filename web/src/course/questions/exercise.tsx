import { type ReactNode, useState } from 'react';
import type { Editor } from '../../labs/lab.js';
import { useAnswer } from '../../simulator/use-answer.js';
import type { Exercise } from '../content.js';
import { FileEditor } from '../file-editor.js';
import { Claims, runAndTest } from '../hypothesis.js';
import { LabOutput } from '../lab-panel.js';
import { recordAnswer } from '../progress/store.js';
import { Frame, useAnswerState } from './frame.js';

function requestFor({ run, edits, goals }: Exercise, text: string): Parameters<typeof runAndTest>[0] {
  const settings = { ...run.settings, [edits]: text };
  return { lab: run.lab, show: run.show, settings, conditions: goals.map(({ when }) => when) };
}

/** The learner runs the file as often as they like. Only handing it in is marked. */
export function ExercisePanel({ question }: { question: Exercise }): ReactNode {
  const editor = question.run.knobs[question.edits] as Editor;
  const answer = useAnswerState(question);
  const [draft, setDraft] = useState(answer.attempt?.given[0] ?? editor.initial);
  const [ran, setRan] = useState(draft);
  const [marking, setMarking] = useState(false);
  const { value, problem, busy } = useAnswer(requestFor(question, ran), runAndTest);

  function submit(): void {
    if (marking) return;
    setRan(draft);
    setMarking(true);
    runAndTest(requestFor(question, draft))
      .then(
        ({ verdicts }) =>
          recordAnswer(
            question.id,
            [draft],
            verdicts.every(({ holds }) => holds),
          ),
        // A file that cannot run is no answer yet. The same run's output says why.
        () => undefined,
      )
      .finally(() => setMarking(false));
  }

  const result = (
    <div className="exercise stack" aria-busy={busy || marking}>
      <Claims claims={question.goals} verdicts={busy ? undefined : value?.verdicts} />
      <LabOutput result={value} problem={problem} />
      {answer.attempt && (
        <details className="small">
          <summary>One solution</summary>
          <pre>{question.solution}</pre>
        </details>
      )}
    </div>
  );
  return (
    <Frame question={question} {...answer} action={marking ? 'Running…' : 'Hand in'} onSubmit={submit} result={result}>
      <FileEditor editor={editor} text={draft} ran={ran} onEdit={setDraft} onRun={setRan} />
    </Frame>
  );
}

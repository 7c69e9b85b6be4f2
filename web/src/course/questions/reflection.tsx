import { type ReactNode, useState } from 'react';
import type { ReflectionQuestion } from '../content.js';
import { MAX_ANSWER_LENGTH } from '../progress/record.js';
import { recordAnswer } from '../progress/store.js';
import { Frame, useAnswerState } from './frame.js';

export function Reflection({ question }: { question: ReflectionQuestion }): ReactNode {
  const { attempt, reopen } = useAnswerState(question);
  const [draft, setDraft] = useState('');

  function submit(): string | void {
    if (draft.trim() === '') return 'Write your answer first.';
    recordAnswer(question.id, [draft.trim()], null);
    setDraft('');
  }

  function revise(): void {
    setDraft(attempt?.given[0] ?? '');
    reopen();
  }

  return (
    <Frame question={question} attempt={attempt} reopen={revise} action="Compare" onSubmit={submit}>
      <textarea
        aria-label="Your answer"
        placeholder="In your own words. This is kept, but not marked."
        rows={4}
        maxLength={MAX_ANSWER_LENGTH}
        value={attempt?.given[0] ?? draft}
        onChange={(event) => setDraft(event.target.value)}
      />
    </Frame>
  );
}

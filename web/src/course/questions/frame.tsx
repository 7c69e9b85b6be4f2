import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { Question } from '../content.js';
import { QUESTIONS } from '../outline.js';
import type { Attempt } from '../progress/record.js';
import { useProgress } from '../progress/store.js';
import { Prose } from '../prose.js';

export interface AnswerState {
  /** The answer on show; undefined while the question is open. */
  attempt: Attempt | undefined;
  reopen: () => void;
}

export function useAnswerState({ id }: Question): AnswerState {
  const latest = useProgress().attempts.findLast(({ question }) => question === id);
  const [setAside, setSetAside] = useState<string>();
  return { attempt: latest?.at === setAside ? undefined : latest, reopen: () => setSetAside(latest?.at) };
}

interface FrameProps extends AnswerState {
  question: Question;
  /** The button's words. */
  action: string;
  /** Records the answer, or returns what is missing. */
  onSubmit: () => string | void;
  /** What follows the explanation. */
  result?: ReactNode;
  children: ReactNode;
}

function Feedback({ attempt: { correct }, question }: { attempt: Attempt; question: Question }): ReactNode {
  const [tone, words] = correct === null ? ['', 'One good answer'] : correct ? ['good', 'Right'] : ['bad', 'Not quite'];
  return (
    <div className={`notice feedback ${tone}`}>
      <strong>{words}</strong>
      <Prose html={question.explanation} />
    </div>
  );
}

/** What every kind of question shares: its number, its one button, and the explanation once it is answered. */
export function Frame({ question, attempt, reopen, action, onSubmit, result, children }: FrameProps): ReactNode {
  const { id, kind, level, ask } = question;
  const [missing, setMissing] = useState<string | void>();
  const form = useRef<HTMLFormElement>(null);
  const reopened = useRef(false);
  useEffect(() => {
    if (reopened.current && !attempt)
      form.current?.querySelector<HTMLElement>('fieldset :is(input, textarea, button)')?.focus();
    reopened.current = false;
  }, [attempt]);

  function submit(): void {
    reopened.current = attempt !== undefined;
    // Enter on an option also submits, and an option that is then disabled would lose the focus.
    form.current?.querySelector<HTMLElement>('[type=submit]')?.focus();
    setMissing(attempt ? reopen() : onSubmit());
  }

  return (
    <form
      ref={form}
      id={`question-${id}`}
      tabIndex={-1}
      className="card question"
      onSubmit={(event) => (event.preventDefault(), submit())}
    >
      <div className="kicker">
        <strong>Question {QUESTIONS.get(id)!.number}</strong> {kind} · {level}
      </div>
      <div id={`ask-${id}`}>
        <Prose html={ask} />
      </div>
      <fieldset disabled={attempt !== undefined} aria-labelledby={`ask-${id}`} onChange={() => setMissing()}>
        {children}
      </fieldset>
      <div role="status">{attempt && <Feedback attempt={attempt} question={question} />}</div>
      {result}
      <div className="row no-print">
        <button type="submit" className={attempt ? undefined : 'primary'}>
          {attempt ? 'Try again' : action}
        </button>
        {typeof missing === 'string' && (
          <span className="small fault" role="alert">
            {missing}
          </span>
        )}
      </div>
    </form>
  );
}

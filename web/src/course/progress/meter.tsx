import type { ReactNode } from 'react';
import type { Question } from '../content.js';
import { masteryOf } from './mastery.js';
import { useProgress } from './store.js';

/** How many of some questions are right, as a bar and in words. */
export function Meter({ questions }: { questions: readonly Question[] }): ReactNode {
  const { total, answered, right } = masteryOf(questions, useProgress().attempts);
  if (total === 0) return <span className="small muted">not marked</span>;
  return (
    <span className="meter-line small">
      <span className="bar" aria-hidden="true">
        <span className="good" style={{ width: `${(100 * right) / total}%` }} />
        <span className="bad" style={{ width: `${(100 * (answered - right)) / total}%` }} />
      </span>
      <span>{`${right} of ${total} right`}</span>
    </span>
  );
}

export function StorageNotice(): ReactNode {
  const { problem } = useProgress();
  return (
    problem && (
      <p className="notice warn small" role="alert">
        {problem}
      </p>
    )
  );
}

import type { ReactNode } from 'react';
import type { Section } from './content.js';
import { QUESTIONS } from './outline.js';
import { type Mastery, masteryOf, statusOf } from './progress/mastery.js';
import { Meter } from './progress/meter.js';
import { useProgress } from './progress/store.js';

export function goToQuestion(id: string): void {
  const form = document.getElementById(`question-${id}`);
  form?.scrollIntoView();
  form?.focus({ preventScroll: true });
}

function adviceOn({ total, answered, right }: Mastery): [tone: string, words: string] {
  if (answered < total) return ['', `${total - answered} still to answer.`];
  if (right >= 0.7 * total) return ['good', 'You are ready to go on.'];
  if (right >= 0.4 * total) return ['warn', 'Nearly. Read the explanations of those you missed.'];
  return ['bad', 'Go through this section again, and try its labs.'];
}

export function Checkpoint({ section }: { section: Section }): ReactNode {
  const { attempts } = useProgress();
  const numbered = section.questions.map((id) => QUESTIONS.get(id)!);
  const questions = numbered.map(({ question }) => question);
  const [tone, words] = adviceOn(masteryOf(questions, attempts));
  const missed = numbered.filter(({ question }) => statusOf(question.id, attempts) === 'wrong');
  return (
    <div className={`notice checkpoint no-print ${tone}`} role="group" aria-label={`Checkpoint: ${section.title}`}>
      <div className="kicker">
        <strong>Checkpoint</strong> {section.title}
      </div>
      <Meter questions={questions} />
      <p className="small">{words}</p>
      {missed.length > 0 && (
        <div className="row small">
          {missed.map(({ question, number }) => (
            <button key={number} onClick={() => goToQuestion(question.id)}>
              Back to {number}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}

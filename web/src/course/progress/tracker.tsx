import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { formatPercent } from '../../../../src/common/format.js';
import { Stats } from '../../components/stats.js';
import { LEVELS, type Question, questionsIn } from '../content.js';
import { CoursePage } from '../course-page.js';
import { COURSE, QUESTIONS, lessonPath, questionPath } from '../outline.js';
import { Prose } from '../prose.js';
import { ProgressBackup } from './backup.js';
import { countsTowardsMastery, masteryOf, statusOf } from './mastery.js';
import { Meter } from './meter.js';
import { useProgress } from './store.js';

const ALL = [...QUESTIONS.values()].map(({ question }) => question);

function MasteryTable({ by, rows }: { by: string; rows: { name: ReactNode; questions: Question[] }[] }): ReactNode {
  return (
    <table className="mastery">
      <thead>
        <tr>
          <th scope="col">{by}</th>
          <th scope="col">Mastery</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ name, questions }, index) => (
          <tr key={index}>
            <th scope="row">{name}</th>
            <td>
              <Meter questions={questions} />
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Review(): ReactNode {
  const { attempts } = useProgress();
  const due = (['wrong', 'relearned'] as const).flatMap((status) =>
    [...QUESTIONS.values()]
      .filter(({ question }) => statusOf(question.id, attempts) === status)
      .map((numbered) => ({ numbered, status })),
  );
  if (due.length === 0) return <p className="muted">Nothing. Questions that you miss will be listed here.</p>;
  return (
    <ul className="review" aria-label="To review">
      {due.map(({ numbered, status }) => (
        <li key={numbered.question.id}>
          <Link to={questionPath(numbered)}>{`Question ${numbered.number}, ${numbered.lesson.title}`}</Link>{' '}
          <span className={status === 'wrong' ? 'badge bad' : 'badge warn'}>
            {status === 'wrong' ? 'Missed' : 'Right at a later try'}
          </span>
          <Prose html={numbered.question.ask} />
        </li>
      ))}
    </ul>
  );
}

export function Tracker(): ReactNode {
  const { attempts } = useProgress();
  const { total, answered, right } = masteryOf(ALL, attempts);
  const counted = COURSE.lessons.filter((lesson) => countsTowardsMastery(lesson, attempts));
  const uncounted = COURSE.lessons.filter((lesson) => !counted.includes(lesson));
  const reflections = ALL.filter(({ kind }) => kind === 'reflection');
  const stats = {
    Mastery: formatPercent(right / masteryOf(counted.flatMap(questionsIn), attempts).total, 2),
    Answered: `${answered} of ${total}`,
    Right: right,
    Reflections: `${reflections.filter(({ id }) => statusOf(id, attempts) !== 'open').length} of ${reflections.length}`,
  };
  const levels = LEVELS.map((level) => ({ name: level, questions: ALL.filter((each) => each.level === level) }));
  const sections = COURSE.lessons.flatMap((lesson) =>
    lesson.blocks
      .filter((block) => block.kind === 'checkpoint')
      .map(({ title, questions }) => ({
        name: (
          <>
            <Link to={lessonPath(lesson)}>{lesson.title}</Link> <span className="muted">· {title}</span>
          </>
        ),
        questions: questions.map((id) => QUESTIONS.get(id)!.question),
      })),
  );
  return (
    <CoursePage title="Your progress" lead="Mastery is the share of marked questions whose latest answer is right.">
      <div className="card stack">
        <Stats entries={stats} />
        {uncounted.map((lesson) => (
          <p key={lesson.id} className="small muted">
            <Link to={lessonPath(lesson)}>{lesson.title}</Link> is a new lesson. It counts towards mastery once you
            begin it.
          </p>
        ))}
      </div>
      <h2>To review</h2>
      <Review />
      <h2>By level</h2>
      <MasteryTable by="Bloom level" rows={levels.filter(({ questions }) => questions.length > 0)} />
      <h2>By section</h2>
      <MasteryTable by="Section" rows={sections} />
      <h2>Keep or clear</h2>
      <p>Answers stay in this browser, under this address. Export them to move them; an import adds to what is here.</p>
      <ProgressBackup />
    </CoursePage>
  );
}

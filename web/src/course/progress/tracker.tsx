import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { formatPercent } from '../../../../src/common/format.js';
import { Stats } from '../../components/stats.js';
import { LEVELS, type Question } from '../content.js';
import { CoursePage } from '../course-page.js';
import { COURSE, QUESTIONS, lessonPath, questionPath } from '../outline.js';
import { Prose } from '../prose.js';
import { ProgressBackup } from './keeping.js';
import { masteryOf, statusOf } from './mastery.js';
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
  const due = (['wrong', 'mended'] as const).flatMap((standing) =>
    [...QUESTIONS.values()]
      .filter(({ question }) => statusOf(question.id, attempts) === standing)
      .map((placed) => ({ placed, standing })),
  );
  if (due.length === 0) return <p className="muted">Nothing. Questions that you miss will be listed here.</p>;
  return (
    <ul className="review" aria-label="To review">
      {due.map(({ placed, standing }) => (
        <li key={placed.question.id}>
          <Link to={questionPath(placed)}>{`Question ${placed.number}, ${placed.lesson.title}`}</Link>{' '}
          <span className={standing === 'wrong' ? 'badge bad' : 'badge warn'}>
            {standing === 'wrong' ? 'Missed' : 'Right at a later try'}
          </span>
          <Prose html={placed.question.ask} />
        </li>
      ))}
    </ul>
  );
}

export function Tracker(): ReactNode {
  const { attempts } = useProgress();
  const { total, answered, right } = masteryOf(ALL, attempts);
  const reflections = ALL.filter(({ kind }) => kind === 'reflection');
  const stats = {
    Mastery: formatPercent(right / total, 2),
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
      <div className="card">
        <Stats entries={stats} />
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

// The pages around the lessons.
import type { ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { NotFound } from '../shell/failure.js';
import { type Way, questionsIn } from './content.js';
import { CoursePage } from './course-page.js';
import { Objectives } from './lesson-page.js';
import { COURSE, lessonNamed, lessonPath, lessonsOf } from './outline.js';
import { Meter } from './progress/meter.js';
import { Prose } from './prose.js';

function LessonList({ ids, way }: { ids: readonly string[]; way?: Way }): ReactNode {
  return (
    <ul className="lesson-list">
      {ids
        .map((id) => lessonNamed(id)!)
        .map((lesson) => (
          <li key={lesson.id}>
            <div>
              <Link to={lessonPath(lesson, way)}>{lesson.title}</Link>
              <div className="small muted">{lesson.summary}</div>
            </div>
            <Meter questions={questionsIn(lesson)} />
          </li>
        ))}
    </ul>
  );
}

export function StartPage(): ReactNode {
  return (
    <CoursePage title={COURSE.title} lead={COURSE.lead}>
      <Prose html={COURSE.introduction} />
      <h2>Choose a way through</h2>
      <div className="columns ways">
        {COURSE.ways.map((way) => (
          <div key={way.id} className="card">
            <h3>
              <Link to={`/course/way/${way.id}`}>{way.title}</Link>
            </h3>
            <p className="small muted">{way.audience}</p>
            <p>{way.summary}</p>
            <Meter questions={lessonsOf(way).flatMap(questionsIn)} />
          </div>
        ))}
      </div>
      <h2>Every lesson</h2>
      <LessonList ids={COURSE.lessons.map(({ id }) => id)} />
    </CoursePage>
  );
}

export function WayPage(): ReactNode {
  const { id } = useParams();
  const way = COURSE.ways.find((each) => each.id === id);
  if (!way) return <NotFound />;
  return (
    <CoursePage title={way.title} lead={way.summary} above={way.audience}>
      <Link className="button primary" to={lessonPath(lessonsOf(way)[0], way)}>
        Begin
      </Link>
      {way.stages.map(({ title, note, lessons }) => (
        <section key={title}>
          <h2>{title}</h2>
          <p className="muted">{note}</p>
          <LessonList ids={lessons} way={way} />
        </section>
      ))}
    </CoursePage>
  );
}

export function ObjectivesPage(): ReactNode {
  return (
    <CoursePage
      title="Objectives"
      lead="What you will be able to do after each lesson, with its level in Bloom’s taxonomy."
    >
      {COURSE.lessons.map((lesson) => (
        <section key={lesson.id}>
          <h2 className="minor">
            <Link to={lessonPath(lesson)}>{lesson.title}</Link>
          </h2>
          <Objectives lesson={lesson} />
        </section>
      ))}
    </CoursePage>
  );
}

export function Glossary(): ReactNode {
  return (
    <dl className="glossary">
      {COURSE.glossary.map(({ term, html }) => (
        <div key={term}>
          <dt>{term}</dt>
          <dd>
            <Prose html={html} />
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function GlossaryPage(): ReactNode {
  return (
    <CoursePage title="Glossary">
      <Glossary />
    </CoursePage>
  );
}

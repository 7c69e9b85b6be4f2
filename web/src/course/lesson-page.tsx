import { type ReactNode, useEffect } from 'react';
import { Link, useParams, useSearchParams } from 'react-router';
import { NotFound } from '../shell/failure.js';
import { Checkpoint, goToQuestion } from './checkpoint.js';
import type { Block, CourseLesson, Way } from './content.js';
import { CoursePage } from './course-page.js';
import { HypothesisPanel } from './hypothesis.js';
import { LabPanel } from './lab-panel.js';
import { COURSE, lessonNamed, lessonPath, lessonsOf } from './outline.js';
import { Prose } from './prose.js';
import { Choice, Prediction } from './questions/choice.js';
import { ExercisePanel } from './questions/exercise.js';
import { Ordering } from './questions/ordering.js';
import { Reflection } from './questions/reflection.js';

export function LessonBlock({ block }: { block: Block }): ReactNode {
  switch (block.kind) {
    case 'prose':
      return <Prose html={block.html} />;
    case 'lab':
      return <LabPanel run={block.run} />;
    case 'hypothesis':
      return <HypothesisPanel hypothesis={block} />;
    case 'checkpoint':
      return <Checkpoint section={block} />;
    case 'choice':
      return <Choice question={block} />;
    case 'prediction':
      return <Prediction question={block} />;
    case 'ordering':
      return <Ordering question={block} />;
    case 'exercise':
      return <ExercisePanel question={block} />;
    case 'reflection':
      return <Reflection question={block} />;
  }
}

export function Objectives({ lesson }: { lesson: CourseLesson }): ReactNode {
  return (
    <ul className="objectives">
      {lesson.objectives.map(({ level, text }) => (
        <li key={text}>
          {text} <span className="badge">{level}</span>
        </li>
      ))}
    </ul>
  );
}

function Neighbours({ way, place }: { way: Way; place: number }): ReactNode {
  const lessons = lessonsOf(way);
  const before = lessons[place - 1];
  const after = lessons[place + 1];
  return (
    <nav className="neighbours no-print" aria-label="Lessons">
      <Link to={before ? lessonPath(before, way) : `/course/way/${way.id}`}>
        <span>Back</span> {before?.title ?? way.title}
      </Link>
      <Link to={after ? lessonPath(after, way) : '/course'} rel="next">
        <span>{after ? 'Next' : 'The end of this way'}</span> {after?.title ?? 'Choose another'}
      </Link>
    </nav>
  );
}

/** Scrolls to a question, and keeps it in view while the labs above it fill in. */
function useQuestionInView(id: string | null): void {
  useEffect(() => {
    if (id === null) return;
    const observer = new ResizeObserver(() => goToQuestion(id));
    observer.observe(document.body);
    const done = new AbortController();
    for (const event of ['wheel', 'keydown', 'pointerdown']) {
      addEventListener(event, () => observer.disconnect(), { signal: done.signal });
    }
    return () => (observer.disconnect(), done.abort());
  }, [id]);
}

export function LessonPage(): ReactNode {
  const lesson = lessonNamed(useParams().id);
  const [query] = useSearchParams();
  useQuestionInView(query.get('question'));
  if (!lesson) return <NotFound />;
  const ways = COURSE.ways.filter((way) => lessonsOf(way).includes(lesson));
  const way = ways.find(({ id }) => id === query.get('way')) ?? ways[0];
  const place = lessonsOf(way).indexOf(lesson);
  const stage = way.stages.find(({ lessons }) => lessons.includes(lesson.id))!;
  const above = (
    <>
      <Link to={`/course/way/${way.id}`}>{way.title}</Link> · {stage.title} · {place + 1} of {lessonsOf(way).length}
    </>
  );
  return (
    <CoursePage key={lesson.id} title={lesson.title} lead={lesson.summary} above={above}>
      <article className="lesson">
        <div className="aims">
          <div className="kicker">
            <strong>You will be able to</strong>
          </div>
          <Objectives lesson={lesson} />
        </div>
        {lesson.blocks.map((block, index) => (
          <LessonBlock key={index} block={block} />
        ))}
      </article>
      <Neighbours way={way} place={place} />
    </CoursePage>
  );
}

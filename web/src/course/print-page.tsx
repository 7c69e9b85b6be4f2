// The whole course on one page: labs as they first stand, questions to answer on paper, and a key.
import { type ReactNode, useState } from 'react';
import { type Block, type Question, isQuestion } from './content.js';
import { CoursePage } from './course-page.js';
import { Glossary } from './guide-pages.js';
import { LessonBlock, Objectives } from './lesson-page.js';
import { COURSE, QUESTIONS } from './outline.js';
import { Prose } from './prose.js';
import { scrambled } from './questions/order.js';
import { RightOrder } from './questions/ordering.js';

function optionsOf(question: Question): { key: string; html: string }[] {
  if (question.kind === 'reflection') return [];
  if (question.kind === 'exercise') return question.goals.map(({ html }) => ({ key: html, html }));
  if (question.kind !== 'ordering') return question.options;
  return scrambled(question).map((key) => question.options.find((option) => option.key === key)!);
}

function PrintedBlock({ block }: { block: Block }): ReactNode {
  if (block.kind === 'checkpoint') return null;
  if (!isQuestion(block)) return <LessonBlock block={block} />;
  return (
    <div className="card question">
      <div className="kicker">
        <strong>Question {QUESTIONS.get(block.id)!.number}</strong> {block.kind} · {block.level}
      </div>
      <Prose html={block.ask} />
      <ol type={block.kind === 'exercise' ? '1' : 'a'} className={`printed ${block.kind}`}>
        {optionsOf(block).map(({ key, html }) => (
          <li key={key}>
            <Prose html={html} inline />
          </li>
        ))}
      </ol>
      {block.kind === 'exercise' && <pre>{block.run.settings[block.edits]}</pre>}
    </div>
  );
}

function Answer({ question }: { question: Question }): ReactNode {
  if (question.kind === 'reflection') return null;
  if (question.kind === 'exercise') return <pre>{question.solution}</pre>;
  if (question.kind === 'ordering') return <RightOrder question={question} />;
  const place = question.options.findIndex(({ right }) => right);
  return (
    <p className="prose">
      ({String.fromCharCode(97 + place)}) <Prose html={question.options[place].html} inline />
    </p>
  );
}

function AnswerKey(): ReactNode {
  return (
    <section className="chapter">
      <h2 className="chapter-title">Answers</h2>
      <dl className="glossary answers">
        {[...QUESTIONS.values()].map(({ question, number }) => (
          <div key={number}>
            <dt>{number}</dt>
            <dd>
              <Answer question={question} />
              <Prose html={question.explanation} />
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

/** Prints once every lab and number has been computed. */
async function printWhenReady(): Promise<void> {
  while (document.querySelector('[aria-busy="true"]')) await new Promise((resolve) => setTimeout(resolve, 100));
  print();
}

export function PrintPage(): ReactNode {
  const [withKey, setWithKey] = useState(true);
  return (
    <CoursePage title={COURSE.title} lead={COURSE.lead}>
      <div className="row card no-print">
        <button className="primary" onClick={() => void printWhenReady()}>
          Print
        </button>
        <label className="row small">
          <input type="checkbox" checked={withKey} onChange={(event) => setWithKey(event.target.checked)} />
          With the answers at the end
        </label>
      </div>
      <ol className="prose">
        {COURSE.lessons.map(({ id, title }) => (
          <li key={id}>{title}</li>
        ))}
      </ol>
      {COURSE.lessons.map((lesson, index) => (
        <article key={lesson.id} className="lesson chapter">
          <h2 className="chapter-title">{`${index + 1}. ${lesson.title}`}</h2>
          <Objectives lesson={lesson} />
          {lesson.blocks.map((block, place) => (
            <PrintedBlock key={place} block={block} />
          ))}
        </article>
      ))}
      <section className="chapter">
        <h2 className="chapter-title">Glossary</h2>
        <Glossary />
      </section>
      {withKey && <AnswerKey />}
    </CoursePage>
  );
}

import { type ReactNode, useState } from 'react';
import { messageOf } from '../../../../src/common/errors.js';
import { useAnswer } from '../../simulator/use-answer.js';
import type { ChoiceQuestion, Option, PredictionQuestion } from '../content.js';
import { runAndTest } from '../hypothesis.js';
import { LabPanel } from '../lab-panel.js';
import { recordAnswer } from '../progress/store.js';
import { Prose } from '../prose.js';
import { Frame, useAnswerState } from './frame.js';

const CHOOSE = 'Choose an answer first.';

interface OptionsProps {
  name: string;
  options: readonly Option[];
  chosen: string | undefined;
  /** The true option, once it may be shown, and what to call it. */
  truth: { key: string | undefined; words: string } | undefined;
  onChoose: (key: string) => void;
}

function Options({ name, options, chosen, truth, onChoose }: OptionsProps): ReactNode {
  const labels = options.map(({ key, html }) => {
    const tone = truth?.key === undefined ? '' : key === truth.key ? 'good' : key === chosen ? 'bad' : '';
    return (
      <label key={key} className={`option ${tone}`}>
        <input type="radio" name={name} value={key} checked={key === chosen} onChange={() => onChoose(key)} />
        <Prose html={html} inline />
        {tone && <span className="badge">{tone === 'good' ? truth?.words : 'Your answer'}</span>}
      </label>
    );
  });
  const isReworded = chosen !== undefined && !options.some(({ key }) => key === chosen);
  return (
    <>
      {labels}
      {isReworded && <p className="small muted reworded">You answered an earlier form of this question: “{chosen}”</p>}
    </>
  );
}

export function Choice({ question }: { question: ChoiceQuestion }): ReactNode {
  const { id, options } = question;
  const answer = useAnswerState(question);
  const [chosen, setChosen] = useState<string>();
  const { key } = options.find(({ right }) => right)!;

  function submit(): string | void {
    if (chosen === undefined) return CHOOSE;
    recordAnswer(id, [chosen], chosen === key);
    setChosen(undefined);
  }

  const truth = answer.attempt && { key, words: 'Right answer' };
  return (
    <Frame question={question} {...answer} action="Check" onSubmit={submit}>
      <Options
        name={id}
        options={options}
        chosen={answer.attempt?.given[0] ?? chosen}
        truth={truth}
        onChoose={setChosen}
      />
    </Frame>
  );
}

/** Runs the lab, and finds the option that came true. */
async function outcomeOf({ run, options }: PredictionQuestion): Promise<string> {
  const { verdicts } = await runAndTest({ ...run, show: [], conditions: options.map(({ when }) => when) });
  const holding = options.filter((_, index) => verdicts[index].holds);
  if (holding.length !== 1)
    throw new Error(`The run bears out ${holding.length} of the options, so it cannot be marked.`);
  return holding[0].key;
}

/** The lab stays out of sight until the learner has committed to an answer, and then marks it. */
export function Prediction({ question }: { question: PredictionQuestion }): ReactNode {
  const { id, options, run } = question;
  const answer = useAnswerState(question);
  const [chosen, setChosen] = useState<string>();
  const [running, setRunning] = useState(false);
  const [problem, setProblem] = useState<string>();
  const outcome = useAnswer(answer.attempt ? question : null, outcomeOf);

  function submit(): string | void {
    if (chosen === undefined) return CHOOSE;
    if (running) return;
    setRunning(true);
    outcomeOf(question)
      .then((key) => {
        recordAnswer(id, [chosen], chosen === key);
        setChosen(undefined);
      })
      .catch((error: unknown) => setProblem(messageOf(error)))
      .finally(() => setRunning(false));
  }

  const truth = answer.attempt && { key: outcome.value, words: 'What happened' };
  const result = answer.attempt ? <LabPanel run={run} /> : problem && <p className="notice bad small">{problem}</p>;
  return (
    <Frame
      question={question}
      {...answer}
      action={running ? 'Running…' : 'Run and check'}
      onSubmit={submit}
      result={result}
    >
      <Options
        name={id}
        options={options}
        chosen={answer.attempt?.given[0] ?? chosen}
        truth={truth}
        onChoose={setChosen}
      />
    </Frame>
  );
}

import { type ReactNode, useState } from 'react';
import type { LabResult } from '../labs/lab.js';
import { useAnswer } from '../simulator/use-answer.js';
import { type Condition, type Verdict, checkCondition, relates } from './conditions.js';
import type { Claim, Hypothesis } from './content.js';
import { Knobs, LabOutput, type LabRequest, runLab } from './lab-panel.js';
import { Prose, factsOf, formatValue } from './prose.js';

/** Runs a lab, and tests each condition against that run. */
export async function runAndTest(
  request: LabRequest & { conditions: Condition[] },
): Promise<LabResult & { verdicts: Verdict[] }> {
  const result = await runLab(request);
  const verdicts = request.conditions.map((each) => checkCondition(each, factsOf, result.facts));
  return { ...result, verdicts: await Promise.all(verdicts) };
}

const NEEDS = { '=': '', '!=': 'other than ', '~': 'about ', '<': 'under ', '>': 'over ' };

/** Of a claim that fails, only the parts that fail. */
function evidenceOf({ holds, evidence }: Verdict): string {
  return evidence
    .filter(({ left, relation, right }) => holds || !relates(left, relation, right))
    .map(({ left, relation, right }) => `Found ${formatValue(left)}; needs ${NEEDS[relation]}${formatValue(right)}.`)
    .join(' ');
}

export function Claims({ claims, verdicts }: { claims: Claim[]; verdicts?: Verdict[] }): ReactNode {
  return (
    <ol className="claims">
      {claims.map(({ html }, index) => {
        const verdict = verdicts?.[index];
        return (
          <li key={index}>
            <Prose html={html} inline />{' '}
            {verdict && (
              <div className="small muted">
                <span className={verdict.holds ? 'badge good' : 'badge bad'}>{verdict.holds ? 'Holds' : 'Fails'}</span>{' '}
                {evidenceOf(verdict)}
              </div>
            )}
          </li>
        );
      })}
    </ol>
  );
}

/** Claims whose verdicts come from the run that the learner sets up. */
export function HypothesisPanel({ hypothesis: { statement, run, claims } }: { hypothesis: Hypothesis }): ReactNode {
  const [settings, setSettings] = useState(run.settings);
  const [tested, setTested] = useState<typeof settings | null>(null);
  const conditions = claims.map(({ when }) => when);
  const { value, problem, busy } = useAnswer(
    tested && { lab: run.lab, show: run.show, settings: tested, conditions },
    runAndTest,
  );
  // A verdict belongs to the settings that gave it.
  const current = tested === settings && !busy;
  const verdicts = current ? value?.verdicts : undefined;
  const failed = verdicts?.filter(({ holds }) => !holds).length;
  return (
    <div className="card hypothesis stack" role="group" aria-label={`Hypothesis: ${run.title}`} aria-busy={busy}>
      <div>
        <div className="kicker">
          <strong>Hypothesis</strong>
        </div>
        <Prose html={statement} />
      </div>
      <Claims claims={claims} verdicts={verdicts} />
      <Knobs knobs={run.knobs} settings={settings} onChange={setSettings} />
      <div className="row">
        <button className="primary" onClick={() => setTested(settings)}>
          Run the experiment
        </button>
        <strong role="status" className="small">
          {busy && 'Simulating…'}
          {failed === 0 && 'Supported by your run.'}
          {failed
            ? `Refuted by your run: ${failed} of ${claims.length} claims ${failed === 1 ? 'fails' : 'fail'}.`
            : ''}
        </strong>
      </div>
      {current && <LabOutput result={value} problem={problem} />}
    </div>
  );
}

import { type ReactNode, memo } from 'react';
import { formatFixed, formatNumber, formatPercent } from '../../../../src/common/format.js';
import { withoutRoundoff } from '../../../../src/common/statistics.js';
import type { CampaignRecord, LessonView, RungView } from '../../../../src/dashboard/views.js';
import type { FieldEffect } from '../../../../src/ratchet/lessons/effects.js';
import { HEADINGS, type LessonParts } from '../../../../src/ratchet/lessons/narrative.js';
import { showValue } from '../../../../src/ratchet/space.js';
import { type Bar, Bars } from '../../components/bars.js';
import { COLOURS, SERIES } from '../../components/colours.js';
import { scoreUnit } from '../../components/scores.js';
import { Scroller } from '../../components/scroller.js';
import { rungTitle, withArrows } from './labels.js';
import { Heading } from './links.js';

const HELPS = { label: 'Helps', colour: SERIES[0] };
const HURTS = { label: 'Hurts', colour: SERIES[1] };
const UNCLEAR = { label: 'Too small to count', colour: COLOURS.faint };

function signedPercent(share: number): string {
  return `${share < 0 ? '' : '+'}${formatPercent(withoutRoundoff(share))}`;
}

function barOf(
  label: string,
  { effect, standard_error, significant = true }: { effect: number; standard_error: number; significant?: boolean },
): Bar {
  const { colour } = !significant ? UNCLEAR : effect > 0 ? HELPS : HURTS;
  return { label, value: effect, error: standard_error, colour };
}

function Effects({ rung, effects }: { rung: RungView; effects: LessonView['effects'] }): ReactNode {
  if (!effects)
    return (
      <p className="notice warn">
        This lesson was imported, so its effects were never measured with the other fields held equal.
      </p>
    );
  const having = (verdict: FieldEffect['verdict'], words: string): string => {
    const names = effects.fields.filter((field) => field.verdict === verdict).map(({ dimension }) => dimension);
    return names.length > 0 ? ` ${words}: ${names.join(', ')}.` : '';
  };
  const others = having('nothing', 'No effect at all') + having('unmeasured', 'Never changed alone');
  const fields = effects.fields
    .filter(({ verdict }) => verdict !== 'nothing' && verdict !== 'unmeasured')
    .sort((a, b) => b.largest_gap - a.largest_gap);
  if (fields.length === 0) return <p className="small muted">There is no effect to plot.{others}</p>;
  const lines = fields.flatMap(({ dimension, values, value_count }) => [
    value_count > values.length ? `${dimension} (${values.length} of ${value_count})` : dimension,
    ...values.map((each) => barOf(showValue(each.value), each)),
  ]);
  return (
    <Bars
      title={`Effects in rung ${rung.rung}`}
      legend={[HELPS, HURTS, UNCLEAR]}
      caption={`Each value against those that it met with the other fields held equal, as a share of ${formatNumber(effects.scale)} ${scoreUnit(rung.score_name)}, the scores’ mean size.${others}`}
      lines={lines}
      axis="Effect on the score"
      format={signedPercent}
      tickFormat="~%"
    />
  );
}

/** Such as "layout_method = dense", or two of those for a pair of fields. */
function subjectOf(dimension: string, value: unknown): string {
  const fields = dimension.split('+');
  const values: unknown[] = fields.length > 1 && Array.isArray(value) ? value : [value];
  return fields.map((field, index) => `${field} = ${showValue(values[index])}`).join(' with ');
}

function Rules({ lesson: { rules, rule_count } }: { lesson: LessonView }): ReactNode {
  if (rules.length === 0) return null;
  const label =
    rule_count > rules.length ? `The ${rules.length} surest of ${rule_count} rules` : 'Rule for later rungs';
  return (
    <Scroller label="Rules">
      <table>
        <thead>
          <tr>
            <th scope="col">{label}</th>
            <th scope="col" className="number">
              Confidence
            </th>
          </tr>
        </thead>
        <tbody>
          {rules.map(({ action, dimension, value, confidence }, index) => (
            <tr key={index}>
              <td>
                <span className={`badge ${action === 'avoid' ? 'warn' : 'lively'}`}>{action}</span>{' '}
                {subjectOf(dimension, value)}
              </td>
              <td className="number">{formatFixed(confidence, 2)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}

function Lesson({ rung, lesson }: { rung: RungView; lesson: LessonView }): ReactNode {
  return (
    <section>
      <Heading>{rungTitle(rung)}</Heading>
      {rung.objective && <p className="muted">{rung.objective}</p>}
      <div className="columns tops">
        <div className="card stack">
          <Effects rung={rung} effects={lesson.effects} />
          <Rules lesson={lesson} />
        </div>
        <dl className="parts">
          {(Object.keys(HEADINGS) as (keyof LessonParts)[]).map((part) => (
            <div key={part}>
              <dt>{HEADINGS[part]}</dt>
              {(lesson.parts[part].length > 0 ? lesson.parts[part] : ['Nothing.']).map((line, index) => (
                <dd key={index}>{withArrows(line)}</dd>
              ))}
            </div>
          ))}
        </dl>
      </div>
    </section>
  );
}

export const Lessons = memo(function Lessons({ record: { rungs } }: { record: CampaignRecord }): ReactNode {
  if (!rungs.some(({ lesson }) => lesson))
    return <p className="muted">A rung writes its lesson when it ends. None has.</p>;
  return (
    <div className="sections">
      {rungs.map((rung) => rung.lesson && <Lesson key={rung.rung} rung={rung} lesson={rung.lesson} />)}
    </div>
  );
});

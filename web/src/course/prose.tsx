import { type ReactNode, useMemo } from 'react';
import { formatNumber, formatPercent } from '../../../src/common/format.js';
import { withoutRoundoff } from '../../../src/common/statistics.js';
import type { Value } from '../labs/lab.js';
import { simulator } from '../simulator/client.js';
import { useAnswer } from '../simulator/use-answer.js';
import { type FactsOf, valueOf } from './conditions.js';
import { FACT_SLOT, type Html, type Quote, quotesIn } from './content.js';

export const factsOf: FactsOf = async (lab, settings) => (await simulator().runLab(lab, settings, [])).facts;

export function formatValue(value: Value): string {
  return typeof value === 'number' ? formatNumber(withoutRoundoff(value), 3) : value;
}

function answerQuotes(quotes: Quote[]): Promise<string[]> {
  return Promise.all(
    quotes.map(async ({ operand, percent }) => {
      const value = await valueOf(operand, factsOf);
      return percent ? formatPercent(withoutRoundoff(Number(value))) : formatValue(value);
    }),
  );
}

/** The course's text, with its numbers filled in by the simulator. */
export function Prose({ html, inline }: { html: Html; inline?: boolean }): ReactNode {
  const quotes = useMemo(() => quotesIn(html), [html]);
  const { value: answers, problem, busy } = useAnswer(quotes.length > 0 ? quotes : null, answerQuotes);
  const content = useMemo(() => {
    let index = 0;
    const filled = answers && html.replace(FACT_SLOT, () => `<span class="fact">${answers[index++]}</span>`);
    return { __html: filled ?? html };
  }, [html, answers]);
  const Tag = inline ? 'span' : 'div';
  return (
    <>
      <Tag className={inline ? undefined : 'prose'} aria-busy={busy} dangerouslySetInnerHTML={content} />
      {problem && <Tag className="notice bad small">A number here could not be computed: {problem}</Tag>}
    </>
  );
}

import { type ReactNode, useState } from 'react';
import { flushSync } from 'react-dom';
import type { OrderingQuestion } from '../content.js';
import { recordAnswer } from '../progress/store.js';
import { Prose } from '../prose.js';
import { Frame, useAnswerState } from './frame.js';
import { isInOrder, scrambled } from './order.js';

const MOVES = [
  { by: -1, arrow: '↑', words: 'Move up' },
  { by: 1, arrow: '↓', words: 'Move down' },
];

/** The items in their right order, with ties sharing a number. */
export function RightOrder({ question }: { question: OrderingQuestion }): ReactNode {
  return (
    <ol className="right-order">
      {question.options.map(({ key, html, rank }) => (
        <li key={key} value={rank}>
          <Prose html={html} inline />
        </li>
      ))}
    </ol>
  );
}

export function Ordering({ question }: { question: OrderingQuestion }): ReactNode {
  const { id, options } = question;
  const answer = useAnswerState(question);
  const [keys, setKeys] = useState(() => scrambled(question));
  const [moved, setMoved] = useState('');
  // A teacher may have reworded an item since the answer was stored; such an item goes first.
  const order = answer.attempt?.given ?? keys;
  const items = options.toSorted((a, b) => order.indexOf(a.key) - order.indexOf(b.key));

  function move(from: number, to: number, button: HTMLElement): void {
    if (to < 0 || to >= keys.length) return;
    flushSync(() => setKeys(keys.with(from, keys[to]).with(to, keys[from])));
    setMoved(`Now in place ${to + 1} of ${keys.length}.`);
    // An element loses the focus when it moves in the page.
    button.focus();
  }

  function submit(): void {
    recordAnswer(id, keys, isInOrder(question, keys));
    setKeys(scrambled(question));
  }

  return (
    <Frame question={question} {...answer} action="Check" onSubmit={submit}>
      <ol className="items">
        {items.map(({ key, html }, place) => (
          <li key={key} className="option" data-item={key}>
            <span className="small muted">{place + 1}</span>
            <span id={`${id}-${place}`}>
              <Prose html={html} inline />
            </span>
            {!answer.attempt &&
              MOVES.map(({ by, arrow, words }) => (
                <button
                  key={by}
                  type="button"
                  aria-label={words}
                  aria-describedby={`${id}-${place}`}
                  aria-disabled={!items[place + by]}
                  onClick={(event) => move(place, place + by, event.currentTarget)}
                >
                  {arrow}
                </button>
              ))}
          </li>
        ))}
      </ol>
      {/* Before the explanation, which goes through the items in this order. */}
      {answer.attempt?.correct === false && (
        <div className="key-order">
          <span className="small muted">The right order</span>
          <RightOrder question={question} />
        </div>
      )}
      <span className="unseen" aria-live="polite">
        {moved}
      </span>
    </Frame>
  );
}

import { useEffect, useRef, useState } from 'react';
import { messageOf } from '../../../src/common/errors.js';

interface Answer<T> {
  /** The latest answer, which stays on show while the next is worked out. */
  value?: T;
  /** Why the latest question had no answer. */
  problem?: string;
  busy: boolean;
}

/**
 * Asks the simulator whenever `question`, which must be plain JSON, changes; null asks nothing. One question is out
 * at a time and those overtaken meanwhile are dropped, so that dragging a slider builds no queue.
 */
export function useAnswer<Question, T>(question: Question | null, ask: (question: Question) => Promise<T>): Answer<T> {
  const key = question === null ? null : JSON.stringify(question);
  const [state, setState] = useState<{ key: string | null; value?: T; problem?: string }>({ key: null });
  const queue = useRef(Promise.resolve());

  useEffect(() => {
    if (key === null) return;
    let wanted = true;
    queue.current = queue.current.then(async () => {
      if (!wanted) return;
      try {
        setState({ key, value: await ask(JSON.parse(key) as Question) });
      } catch (error) {
        setState({ key, problem: messageOf(error) });
      }
    });
    return () => void (wanted = false);
  }, [key, ask]);

  return { value: state.value, problem: state.problem, busy: key !== null && key !== state.key };
}

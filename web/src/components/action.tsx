// A task that the user starts, and what came of it.
import { type ReactNode, useState } from 'react';
import { messageOf } from '../../../src/common/errors.js';

interface Action {
  busy: boolean;
  /** What the last task said, or why it failed. */
  said?: { text: string; failed: boolean };
  run: (task: () => Promise<string>) => void;
}

/** Runs one request of the user's at a time. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ busy: false });
  function run(task: () => Promise<string>): void {
    if (state.busy) return;
    setState({ busy: true });
    task().then(
      (text) => setState({ busy: false, said: { text, failed: false } }),
      (error: unknown) => setState({ busy: false, said: { text: messageOf(error), failed: true } }),
    );
  }
  return { ...state, run };
}

/** What came of an action. */
export function ActionResult({ said }: { said?: { text: string; failed: boolean } }): ReactNode {
  if (!said?.text) return null;
  return (
    <p className={said.failed ? 'notice bad' : 'notice good'} role={said.failed ? 'alert' : 'status'}>
      {said.text}
    </p>
  );
}

import type { ReactNode } from 'react';

/** A failure, else a word that the first answer is on its way. */
export function Waiting({ value, problem }: { value?: unknown; problem?: string }): ReactNode {
  if (problem) return <ActionResult said={{ text: problem, failed: true }} />;
  return value === undefined && <p className="muted">Loading…</p>;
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

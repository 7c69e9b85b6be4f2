import type { ReactNode } from 'react';
import { ActionResult } from '../../components/action.js';

/** A failure, else a word that the first answer is on its way. */
export function Waiting({ value, problem }: { value?: unknown; problem?: string }): ReactNode {
  if (problem) return <ActionResult said={{ text: problem, failed: true }} />;
  return value === undefined && <p className="muted">Loading…</p>;
}

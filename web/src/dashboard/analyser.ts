// Questions for the threads that work out what is not stored.
import { type Remote, proxy, wrap } from 'comlink';
import { useEffect, useState } from 'react';
import { messageOf } from '../../../src/common/errors.js';
import type { BareQuestion, RunView } from '../../../src/dashboard/views.js';
import type { BareQubit } from '../../../src/experiment/analysis/bare-qubit.js';
import type { Analyser, Findings, Question } from './analysis-worker.js';
import AnalysisWorker from './analysis-worker.js?worker&inline';

let shared: Remote<Analyser> | undefined;

/** One thread answers all of these, since it remembers each device's baseline. */
export function askForBare(question: BareQuestion): Promise<BareQubit | null> {
  return (shared ??= wrap<Analyser>(new AnalysisWorker())).findBare(question);
}

export interface FindingsSoFar extends Partial<Findings> {
  problem?: string;
  busy: boolean;
}

/**
 * A run's findings as they come in; null asks for none. Memoise `question`. Ten qubits can take a minute, so each
 * question has a thread of its own, which ends when the reader moves on.
 */
export function useFindings(question: Question | null, stored?: RunView['analysis']): FindingsSoFar {
  const [state, setState] = useState<{ question: Question; found: FindingsSoFar } | null>(null);
  const isStored = stored !== undefined;
  useEffect(() => {
    if (question === null) return;
    const worker = new AnalysisWorker();
    const update = (news: Partial<FindingsSoFar>): void =>
      setState((last) => ({
        question,
        found: { busy: true, ...(last?.question === question && last.found), ...news },
      }));
    wrap<Analyser>(worker)
      .analyse(question, isStored, proxy(update))
      .then(
        () => update({ busy: false }),
        (error: unknown) => update({ busy: false, problem: messageOf(error) }),
      );
    return () => worker.terminate();
  }, [question, isStored]);
  return { ...stored, ...(state?.question === question ? state.found : { busy: question !== null }) };
}

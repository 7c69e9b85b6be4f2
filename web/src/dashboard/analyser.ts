// Questions for the thread that works out what is not stored.
import { type Remote, wrap } from 'comlink';
import type { BareQuestion } from '../../../src/dashboard/views.js';
import type { BareQubit } from '../../../src/experiment/analysis/bare-qubit.js';
import type { Analyser, Findings, Question } from './analysis-worker.js';
import AnalysisWorker from './analysis-worker.js?worker&inline';

let remote: Remote<Analyser> | undefined;

function analyser(): Remote<Analyser> {
  return (remote ??= wrap<Analyser>(new AnalysisWorker()));
}

export function askForFindings(question: Question): Promise<Findings> {
  return analyser().analyse(question);
}

export function askForBare(question: BareQuestion): Promise<BareQubit | null> {
  return analyser().findBare(question);
}

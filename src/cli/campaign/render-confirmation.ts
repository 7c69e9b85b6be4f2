import {
  type Confirmation,
  HOW_IT_ERRS,
  comparisonRows,
  describeLoss,
  describeRun,
  describeVerdict,
} from '../../campaign/confirmation/result.js';
import { table } from '../output.js';

export function renderConfirmation(result: Confirmation): string {
  if ('lost_lead' in result) return describeLoss(result).join('\n');
  const [head, ...rows] = comparisonRows(result, result.predicted, 'counted', result.forecast);
  return [
    describeRun(result),
    table(head, rows),
    HOW_IT_ERRS,
    ...(result.cut_short ? [`It was cut short: ${result.cut_short}.`] : []),
    describeVerdict(result),
  ].join('\n');
}

import {
  type Confirmation,
  comparisonRows,
  describeLoss,
  describeMethod,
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
    describeMethod(result),
    ...(result.cut_short ? [`It was cut short: ${result.cut_short}.`] : []),
    describeVerdict(result),
  ].join('\n');
}

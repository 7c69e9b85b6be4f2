// What `confirm` counted, beside what simulation predicted.
import type { ReactNode } from 'react';
import {
  HOW_IT_ERRS,
  type Measured,
  comparisonRows,
  describeLoss,
  describeRun,
  describeVerdict,
} from '../../../../src/campaign/confirmation/result.js';
import type { CampaignRecord } from '../../../../src/dashboard/views.js';
import { Scroller } from '../../components/scroller.js';
import { Heading } from './links.js';

function Counted({ result }: { result: Measured }): ReactNode {
  const [head, ...rows] = comparisonRows(result, result.predicted, 'counted', result.forecast);
  return (
    <>
      <p className={result.beats_bare ? 'notice good' : 'notice warn'}>{describeVerdict(result)}</p>
      <Scroller label="Counted and predicted errors">
        <table>
          <thead>
            <tr>
              {head.map((heading) => (
                <th scope="col" key={heading}>
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(([label, ...cells]) => (
              <tr key={label}>
                <th scope="row">{label}</th>
                {cells.map((cell, column) => (
                  <td key={head[column + 1]}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      <p className="small">
        {describeRun(result)} {result.cut_short && `It was cut short: ${result.cut_short}.`}
      </p>
      <p className="small muted">{HOW_IT_ERRS}</p>
    </>
  );
}

export function Confirmations({ record }: { record: CampaignRecord }): ReactNode {
  return record.confirmations.map((result) => (
    <section key={result.campaign} className="card stack" aria-label={`The confirmation ${result.campaign}`}>
      <header>
        <Heading>Against bare qubits, on {result.device}</Heading>
        <p className="small muted">
          <span className={result.simulated || !result.encoded ? 'badge' : 'badge good'}>
            {!result.encoded ? 'not sent' : result.simulated ? 'rehearsed, not measured' : 'measured'}
          </span>{' '}
          Campaign {result.campaign}, calibration of {result.calibrated_at}
        </p>
      </header>
      {'lost_lead' in result ? (
        <p className="notice warn">{describeLoss(result).join(' ')}</p>
      ) : (
        <Counted result={result} />
      )}
    </section>
  ));
}

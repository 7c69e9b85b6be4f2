// What `confirm` counted, beside what simulation predicted.
import type { ReactNode } from 'react';
import {
  type Measured,
  comparisonRows,
  describeLoss,
  describeMethod,
  describeRun,
  describeVerdict,
} from '../../../../src/campaign/confirmation/result.js';
import type { CampaignRecord } from '../../../../src/dashboard/views.js';
import { TextTable } from '../../components/text-table.js';
import { Heading } from './links.js';

function Counted({ result }: { result: Measured }): ReactNode {
  return (
    <>
      <p className={result.beats_bare ? 'notice good' : 'notice warn'}>{describeVerdict(result)}</p>
      <TextTable
        label="Counted and predicted errors"
        rows={comparisonRows(result, result.predicted, 'counted', result.forecast)}
      />
      <p className="small">
        {describeRun(result)} {result.cut_short && `It was cut short: ${result.cut_short}.`}
      </p>
      <p className="small muted">{describeMethod(result)}</p>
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

import type { ReactNode } from 'react';
import { formatNumber } from '../../../src/common/format.js';
import { formatResult } from './scores.js';

/** A figure, and its standard error unless that is only rounding. */
export function WithError({ value, error }: { value?: number | null; error?: number | null }): ReactNode {
  return (
    <>
      {formatResult(value)}
      {error != null && error > 1e-9 && <span className="error-bar"> ± {formatNumber(error, 2)}</span>}
    </>
  );
}

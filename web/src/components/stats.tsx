import type { ReactNode } from 'react';

interface StatsProps {
  /** Those with no value are left out. */
  entries: Record<string, ReactNode>;
  /** Whether a screen reader says each change. */
  live?: boolean;
}

/** A row of named figures. */
export function Stats({ entries, live }: StatsProps): ReactNode {
  return (
    <dl className="stats" aria-live={live ? 'polite' : undefined}>
      {Object.entries(entries).map(
        ([name, value]) =>
          value != null && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

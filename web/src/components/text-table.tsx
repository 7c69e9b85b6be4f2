import type { ReactNode } from 'react';
import { Scroller } from './scroller.js';

interface TextTableProps {
  label: string;
  /** The first holds the columns' headings. Each of the others starts with its own heading. */
  rows: readonly (readonly string[])[];
  className?: string;
}

export function TextTable({ label, rows: [head, ...rows], className }: TextTableProps): ReactNode {
  return (
    <Scroller label={label}>
      <table className={className}>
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
          {rows.map(([heading, ...cells]) => (
            <tr key={heading}>
              <th scope="row">{heading}</th>
              {cells.map((cell, column) => (
                <td key={head[column + 1]}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}

import type { ReactNode } from 'react';

interface SelectProps {
  label: string;
  value: string | number;
  /** Values that are their own labels, or pairs of a value and its label. */
  choices: readonly (string | number | readonly [string | number, string | number])[];
  choose: (value: string) => void;
}

export function Select({ label, value, choices, choose }: SelectProps): ReactNode {
  return (
    <label className="field">
      <span>{label}</span>
      <select value={value} onChange={({ target }) => choose(target.value)}>
        {choices
          .map((choice) => (typeof choice === 'object' ? choice : [choice, choice]))
          .map(([each, name]) => (
            <option key={each} value={each}>
              {name}
            </option>
          ))}
      </select>
    </label>
  );
}

import type { ReactNode } from 'react';

interface SelectProps {
  label: string;
  value: string | number;
  /** Values with their labels. */
  choices: (readonly [string | number, string | number])[];
  choose: (value: string) => void;
}

export function Select({ label, value, choices, choose }: SelectProps): ReactNode {
  return (
    <label className="field">
      <span>{label}</span>
      <select value={value} onChange={({ target }) => choose(target.value)}>
        {choices.map(([each, name]) => (
          <option key={each} value={each}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}

import { type ChangeEvent, type ReactNode, useId } from 'react';
import { DEFAULT_PROTOCOL } from '../../../src/protocols/index.js';
import { type Control, JUDGING_CONTROLS, type Texts, recipeControls } from './form.js';

interface ControlsProps {
  texts: Texts;
  faults: Texts;
  onChange: (control: Control, text: string) => void;
}

/** A field of the recipe that no group names goes with the circuit. */
const GROUPS: Record<string, string[]> = {
  Device: ['target_backend', 'noise_backend', 'noise_model'],
  Circuit: [],
  Compiler: ['optimization_level', 'layout_method', 'routing_method', 'approximation_degree', 'initial_layout'],
  Run: ['shots', 'repeats', 'notes'],
};

function groupOf({ name }: Control): string {
  return Object.keys(GROUPS).find((group) => GROUPS[group].includes(name)) ?? 'Circuit';
}

function Field({ control, texts, faults, onChange }: ControlsProps & { control: Control }): ReactNode {
  const id = useId();
  const { name, choices, closed, blank } = control;
  const value = texts[name] ?? control.initial;
  const shared = {
    id,
    name,
    value,
    'aria-invalid': name in faults,
    'aria-describedby': name in faults ? `${id}-fault` : undefined,
    onChange: (event: ChangeEvent<HTMLInputElement | HTMLSelectElement>) => onChange(control, event.target.value),
  };
  const options = [...new Set(closed ? [...choices, value] : choices.filter(Boolean))].map((each) => (
    <option key={each} value={each}>
      {each || blank}
    </option>
  ));
  return (
    <div className={name in texts ? 'field changed' : 'field'}>
      <label htmlFor={id}>{name}</label>
      {closed ? (
        <select {...shared}>{options}</select>
      ) : (
        <input
          {...shared}
          placeholder={blank}
          list={options.length > 0 ? `${id}-list` : undefined}
          autoComplete="off"
        />
      )}
      {!closed && options.length > 0 && <datalist id={`${id}-list`}>{options}</datalist>}
      {name in faults && (
        <span id={`${id}-fault`} className="fault">
          {faults[name]}
        </span>
      )}
    </div>
  );
}

export function Controls(props: ControlsProps): ReactNode {
  const groups = Object.keys(GROUPS).map((title) => ({
    title,
    controls: recipeControls(DEFAULT_PROTOCOL).filter((control) => groupOf(control) === title),
  }));
  return [...groups, { title: 'Judging', controls: JUDGING_CONTROLS }].map(({ title, controls }) => (
    <fieldset key={title}>
      <legend>{title}</legend>
      {controls.map((control) => (
        <Field key={control.name} control={control} {...props} />
      ))}
    </fieldset>
  ));
}

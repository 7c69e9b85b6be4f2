import { type ChangeEvent, type ReactNode, useId, useState } from 'react';
import { ASSUMPTION_NAMES } from '../../../src/devices/assumptions.js';
import { COMPILER_FIELDS } from '../../../src/experiment/recipe.js';
import { SourceInput } from '../components/source-input.js';
import { wordsFor } from './field-words.js';
import { type Control, JUDGING_CONTROLS, PROTOCOL_CONTROL, type Texts, protocolIn, recipeControls } from './form.js';

interface ControlsProps {
  texts: Texts;
  faults: Texts;
  onChange: (control: Control, text: string) => void;
}

/** A field of the recipe that no group names goes with the circuit. */
const GROUPS: Record<string, readonly string[]> = {
  Device: ['target_backend', 'noise_model', 'noise_backend', 'physical_error'],
  Circuit: [],
  Compiler: [...COMPILER_FIELDS, 'initial_layout'],
  'Shots and scoring': ['final_check', 'shots', 'repeats', 'notes', ...JUDGING_CONTROLS.map(({ name }) => name)],
  'What realistic noise assumes': ASSUMPTION_NAMES,
};

const FIRST_OPEN = ['Device', 'Circuit', 'Compiler'];

/** Whether the controls stand beside the results, as playground.css decides. */
function isWide(): boolean {
  return matchMedia('(min-width: 56rem)').matches;
}

function groupOf({ name }: Control): string {
  return Object.keys(GROUPS).find((group) => GROUPS[group].includes(name)) ?? 'Circuit';
}

/** One control, under its name in words and the name that rung files give it. */
export function Field({ control, texts, faults, onChange }: ControlsProps & { control: Control }): ReactNode {
  const { label, help } = wordsFor(control.name);
  const id = useId();
  const { name, choices, closed, blank } = control;
  const value = texts[name] ?? control.initial;
  const shared = {
    id,
    name,
    value,
    'aria-invalid': name in faults,
    'aria-describedby': `${id}-help`,
    onChange: (event: ChangeEvent<HTMLInputElement | HTMLSelectElement>) => onChange(control, event.target.value),
  };
  const options = [...new Set(closed ? [...choices, value] : choices.filter(Boolean))].map((each) => (
    <option key={each} value={each}>
      {control.titles?.[each] ?? (each || blank)}
    </option>
  ));
  return (
    <div className={name in texts ? 'field changed' : 'field'}>
      <label htmlFor={id}>
        {label} <code>{name}</code>
      </label>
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
      <span id={`${id}-help`} className={name in faults ? 'fault' : 'help'}>
        {faults[name] ?? help}
      </span>
    </div>
  );
}

/** It starts open where there is room, or where a link has changed one of its controls. */
function Group({ title, controls, ...props }: ControlsProps & { title: string; controls: Control[] }): ReactNode {
  const [startsOpen] = useState(
    () => controls.some(({ name }) => name in props.texts) || (FIRST_OPEN.includes(title) && isWide()),
  );
  return (
    <details open={startsOpen}>
      <summary>{title}</summary>
      <div className="control-group">
        {controls.map((control) => (
          <Field key={control.name} control={control} {...props} />
        ))}
      </div>
    </details>
  );
}

export function Controls(props: ControlsProps & { onCircuit: (qasm: string) => void }): ReactNode {
  const { texts, onCircuit } = props;
  const protocol = protocolIn(texts);
  const [isOpen, setIsOpen] = useState(isWide);
  // A circuit of the user's leaves nothing to the protocol's own fields, and a protocol may list no circuits.
  const isIdle = ({ name }: Control): boolean =>
    texts.qasm?.trim() ? name === 'circuit' || name in protocol.fields : name === 'circuit' && !protocol.circuits;
  const controls = [...recipeControls(protocol), ...JUDGING_CONTROLS].filter(
    (control) => !isIdle(control) || control.name in props.faults,
  );
  return (
    <>
      <Field control={PROTOCOL_CONTROL} {...props} />
      <details open={isOpen || 'qasm' in texts} onToggle={({ currentTarget }) => setIsOpen(currentTarget.open)}>
        <summary>A circuit of your own</summary>
        <SourceInput
          label="Stim; or OpenQASM that ends by measuring data qubit i into readout[i], and passes if syndrome is all 0."
          text={texts.qasm ?? ''}
          onChange={onCircuit}
          rows={texts.qasm ? 12 : 2}
        />
      </details>
      {Object.keys(GROUPS).map((title) => (
        <Group
          key={title}
          title={title}
          controls={controls.filter((control) => groupOf(control) === title)}
          {...props}
        />
      ))}
    </>
  );
}

import { type ReactNode, useId, useState } from 'react';
import type { Editor, Knob, LabResult, Settings, Value } from '../labs/lab.js';
import { simulator } from '../simulator/client.js';
import { useAnswer } from '../simulator/use-answer.js';
import type { LabUse } from './content.js';
import { FileEditor } from './file-editor.js';
import { LabView } from './lab-view.js';

export type LabRequest = Pick<LabUse, 'lab' | 'settings' | 'show'>;

export function runLab({ lab, settings, show }: LabRequest): Promise<LabResult> {
  return simulator().runLab(lab, settings, show);
}

/** Half-typed text is seldom a circuit, so a file runs only when asked. */
function FileField({
  editor,
  text,
  onRun,
}: {
  editor: Editor;
  text: string;
  onRun: (text: string) => void;
}): ReactNode {
  const [draft, setDraft] = useState(text);
  return <FileEditor editor={editor} text={draft} ran={text} onEdit={setDraft} onRun={onRun} />;
}

function KnobField({
  knob,
  value,
  onChange,
}: {
  knob: Knob;
  value: Value;
  onChange: (value: Value) => void;
}): ReactNode {
  const id = useId();
  if ('file' in knob) return <FileField editor={knob} text={String(value)} onRun={onChange} />;
  if ('values' in knob) {
    return (
      <div className="field">
        <label htmlFor={id}>{knob.label}</label>
        <select id={id} value={value} onChange={(event) => onChange(knob.values[event.target.selectedIndex])}>
          {knob.values.map((each) => (
            <option key={each} value={each}>
              {knob.names?.[each] ?? each}
            </option>
          ))}
        </select>
      </div>
    );
  }
  const { label, min, max, step } = knob;
  return (
    <div className="field">
      <span>
        <label htmlFor={id}>{label}</label>: <strong>{String(value).replace('-', '−')}</strong>
      </span>
      <input
        id={id}
        type="range"
        {...{ min, max, step, value }}
        onChange={(event) => onChange(event.target.valueAsNumber)}
      />
    </div>
  );
}

interface KnobsProps {
  knobs: LabUse['knobs'];
  settings: Settings;
  onChange: (settings: Settings) => void;
}

export function Knobs({ knobs, settings, onChange }: KnobsProps): ReactNode {
  return (
    <div className="knobs">
      {Object.entries(knobs).map(([name, knob]) => (
        <KnobField
          key={name}
          knob={knob}
          value={settings[name] ?? knob.initial}
          onChange={(value) => onChange({ ...settings, [name]: value })}
        />
      ))}
    </div>
  );
}

export function LabOutput({ result, problem }: { result?: LabResult; problem?: string }): ReactNode {
  if (problem) {
    return (
      <p className="notice warn small" role="status">
        <strong>This cannot run.</strong> {problem}
      </p>
    );
  }
  return (
    result?.views.map((view, index) => <LabView key={index} view={view} />) ?? (
      <p className="small muted">Simulating…</p>
    )
  );
}

/** A lab that runs again whenever a knob turns. */
export function LabPanel({ run }: { run: LabUse }): ReactNode {
  const [settings, setSettings] = useState(run.settings);
  const { value, problem, busy } = useAnswer({ lab: run.lab, settings, show: run.show }, runLab);
  return (
    <div className="lab stack" role="group" aria-label={`Lab: ${run.title}`} aria-busy={busy}>
      <div className="kicker">
        <strong>Lab</strong> {run.title}
      </div>
      <Knobs knobs={run.knobs} settings={settings} onChange={setSettings} />
      <LabOutput result={value} problem={problem} />
    </div>
  );
}

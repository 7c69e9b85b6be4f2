import { type DragEvent, type ReactNode, useId, useState } from 'react';
import { messageOf } from '../../../src/common/errors.js';

interface SourceInputProps {
  label: string;
  text: string;
  onChange: (text: string) => void;
  placeholder?: string;
  rows?: number;
}

/** Far more than a circuit or a protocol may hold, and little enough to show. */
const MOST_BYTES = 2 ** 20;

/** The text of a file, which may be typed, pasted, dropped or chosen. */
export function SourceInput({ label, text, onChange, placeholder, rows = 5 }: SourceInputProps): ReactNode {
  const id = useId();
  const [problem, setProblem] = useState('');

  function read(file?: File): void {
    if (!file) return;
    if (file.size > MOST_BYTES) return setProblem(`${file.name} is over 1 MiB.`);
    setProblem('');
    file.text().then(onChange, (error: unknown) => setProblem(`${file.name} cannot be read: ${messageOf(error)}`));
  }

  function drop(event: DragEvent): void {
    if (event.dataTransfer.files.length === 0) return;
    event.preventDefault();
    read(event.dataTransfer.files[0]);
  }

  return (
    <div className="field source-input" onDragOver={(event) => event.preventDefault()} onDrop={drop}>
      <label htmlFor={id}>{label}</label>
      <textarea
        id={id}
        value={text}
        rows={rows}
        placeholder={placeholder ?? 'Paste it, or drop its file here'}
        spellCheck={false}
        onChange={({ target }) => onChange(target.value)}
      />
      <label className="file-choice">
        or choose its file
        <input
          type="file"
          className="unseen"
          onChange={({ target }) => {
            read(target.files?.[0]);
            // So that the same file, once edited, can be chosen again.
            target.value = '';
          }}
        />
      </label>
      {problem && (
        <span className="fault" role="alert">
          {problem}
        </span>
      )}
    </div>
  );
}

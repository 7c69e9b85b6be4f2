import { type ReactNode, useRef, useState } from 'react';
import { InputError, messageOf } from '../../../../src/common/errors.js';
import { counted } from '../../../../src/common/format.js';
import { download } from '../../components/download.js';
import { QUESTIONS } from '../outline.js';
import { MAX_BYTES, readRecord, writeRecord } from './record.js';
import { addAttempts, resetProgress, useProgress } from './store.js';

/** Adds a file's answers, and says what it held. */
async function importFile(file: File): Promise<string> {
  if (file.size > MAX_BYTES)
    throw new InputError(`${file.name} is over ${MAX_BYTES / 1e6} MB, too large to be a record.`);
  const attempts = readRecord(await file.text(), file.name);
  addAttempts(attempts);
  const unknown = attempts.filter(({ question }) => !QUESTIONS.has(question)).length;
  const note = unknown > 0 ? ` Kept but not counted, as their questions are not in this course: ${unknown}.` : '';
  return `Read ${counted(attempts.length, 'answer')} from ${file.name}.${note}`;
}

/** Export, import and reset. */
export function ProgressBackup(): ReactNode {
  const { attempts } = useProgress();
  const picker = useRef<HTMLInputElement>(null);
  const [said, setSaid] = useState<{ tone: string; text: string } | null>(null);

  function take(input: HTMLInputElement): void {
    const file = input.files?.[0];
    if (!file) return;
    importFile(file).then(
      (text) => setSaid({ tone: 'good', text }),
      (error: unknown) => setSaid({ tone: 'bad', text: `${messageOf(error)} Nothing was changed.` }),
    );
    input.value = '';
  }

  function reset(): void {
    if (!confirm('Erase every answer kept in this browser? Export them first if you may want them back.')) return;
    resetProgress();
    setSaid({ tone: 'good', text: 'Your answers are erased.' });
  }

  return (
    <div className="stack no-print">
      <div className="row">
        <button onClick={() => download('qratchet-progress.json', 'application/json', writeRecord(attempts))}>
          Export
        </button>
        <button onClick={() => picker.current?.click()}>Import</button>
        <input
          ref={picker}
          type="file"
          accept=".json,application/json"
          hidden
          onChange={(event) => take(event.target)}
        />
        <button className="danger" onClick={reset}>
          Reset
        </button>
      </div>
      <div role="status">{said && <p className={`notice ${said.tone}`}>{said.text}</p>}</div>
    </div>
  );
}

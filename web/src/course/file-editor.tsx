import { type KeyboardEvent, type ReactNode, useId } from 'react';
import { download } from '../components/download.js';
import type { Editor } from '../labs/lab.js';
import { MAX_ANSWER_LENGTH } from './progress/record.js';

interface FileEditorProps {
  editor: Editor;
  text: string;
  /** The text whose results are on show. */
  ran: string;
  onEdit: (text: string) => void;
  onRun: (text: string) => void;
}

/** A circuit, a code or a rung file, to change and run. */
export function FileEditor({ editor, text, ran, onEdit, onRun }: FileEditorProps): ReactNode {
  const id = useId();
  const runOnControlEnter = ({ key, ctrlKey, metaKey }: KeyboardEvent): void => {
    if (key === 'Enter' && (ctrlKey || metaKey)) onRun(text);
  };
  return (
    <div className="file-editor">
      <label htmlFor={id} className="small muted">
        {editor.label}: <code>{editor.file}</code>
      </label>
      <textarea
        id={id}
        value={text}
        rows={text.split('\n').length}
        maxLength={MAX_ANSWER_LENGTH}
        wrap="off"
        spellCheck={false}
        autoCapitalize="off"
        autoCorrect="off"
        onChange={(event) => onEdit(event.target.value)}
        onKeyDown={runOnControlEnter}
      />
      <div className="row no-print">
        <button type="button" onClick={() => onRun(text)}>
          Run
        </button>
        <button type="button" onClick={() => (onEdit(editor.initial), onRun(editor.initial))}>
          Start again
        </button>
        <button type="button" onClick={() => download(editor.file, 'text/plain', text)}>
          Save
        </button>
        {text !== ran && <span className="small muted">Changed since the run below.</span>}
      </div>
    </div>
  );
}

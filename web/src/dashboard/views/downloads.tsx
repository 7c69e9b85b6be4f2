import { strToU8, zipSync } from 'fflate';
import { type ReactNode, use } from 'react';
import type { Files } from '../../../../src/client/trial-files.js';
import { mapValues } from '../../../../src/common/collections.js';
import { ActionResult, useAction } from '../../components/action.js';
import { download } from '../../components/download.js';
import { ExperimentFiles } from './links.js';

const RECIPE = 'recipe.yaml';

function saveFolder(id: string, files: Files): string {
  const zipped = zipSync(mapValues(files, (text) => strToU8(text)));
  download(`${id}.zip`, 'application/zip', new Uint8Array(zipped));
  return 'acceptance.qasm prepares the state and circuit.svg draws it. The other OpenQASM files measure it, and the Stim files are for other simulators. Once you have run them: qratchet score FOLDER --counts counts.json';
}

function saveRecipe(_id: string, files: Files): string {
  download(RECIPE, 'application/yaml', files[RECIPE]);
  const hasCalibration = Object.keys(files).some((path) => path.startsWith('device-'));
  const where = hasCalibration ? ' in the folder of the circuits, which holds its calibration' : '';
  return `To score it again${where}: qratchet run-experiment --config ${RECIPE}`;
}

/** Buttons that save an experiment's circuits and its recipe, beside any others. */
export function Downloads({ id, children }: { id: string; children?: ReactNode }): ReactNode {
  const readFiles = use(ExperimentFiles)(id);
  const { busy, said, run } = useAction();
  if (!readFiles) return children && <div className="row no-print">{children}</div>;
  const saving = (save: typeof saveFolder) => () => run(async () => save(id, await readFiles()));
  return (
    <div className="stack no-print">
      <div className="row">
        <button aria-disabled={busy} onClick={saving(saveFolder)}>
          Download the circuits
        </button>
        <button aria-disabled={busy} onClick={saving(saveRecipe)}>
          Download the recipe
        </button>
        {children}
      </div>
      <ActionResult said={said} />
    </div>
  );
}

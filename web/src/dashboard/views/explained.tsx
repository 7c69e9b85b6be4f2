// A run's preparation in H, S, T, CNOT and CZ, with what each check measures.
import { type ReactNode, useMemo } from 'react';
import { messageOf } from '../../../../src/common/errors.js';
import type { Devices, RunView } from '../../../../src/dashboard/views.js';
import { addFrozenFiles } from '../../../../src/experiment/frozen-files.js';
import { crumbleUrl } from '../../../../src/picture/crumble.js';
import { explainPreparation } from '../../../../src/picture/explain.js';
import { toQuantikz } from '../../../../src/picture/quantikz.js';
import { PictureFigure } from '../../components/circuit-drawing.js';
import { download } from '../../components/download.js';

export function Explained({ run, devices }: { run: RunView; devices: Devices }): ReactNode {
  const picture = useMemo(() => {
    const { recipe, target, files } = (run.simulation ?? run.prediction)!;
    addFrozenFiles(files);
    try {
      return explainPreparation(recipe, run.circuits.acceptance.qasm, devices[target].name);
    } catch (error) {
      return messageOf(error);
    }
  }, [run, devices]);
  if (typeof picture === 'string') return <p className="notice warn">The circuit cannot be drawn: {picture}</p>;
  return (
    <>
      <PictureFigure title="The preparation, explained" picture={picture} />
      <div className="row small no-print">
        <button onClick={() => download('circuit.tex', 'application/x-tex', toQuantikz(picture))}>
          Save as quantikz
        </button>
        <a href={crumbleUrl(picture)} target="_blank" rel="noreferrer">
          Open the Clifford form in Crumble
        </a>
        <span className="muted">That form has no rotations and no “if”, and numbers the wires from the top.</span>
      </div>
    </>
  );
}

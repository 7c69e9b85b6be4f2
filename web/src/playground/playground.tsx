import './playground.css';
import { type ReactNode, useEffect, useState } from 'react';
import { useLocation } from 'react-router';
import { isAbstractDevice } from '../../../src/devices/abstract.js';
import { toQasm } from '../../../src/circuit/qasm/write.js';
import { DEFAULT_PROTOCOL } from '../../../src/protocols/index.js';
import { SERIES } from '../components/colours.js';
import { Page } from '../components/page.js';
import { simulator } from '../simulator/client.js';
import { useAnswer } from '../simulator/use-answer.js';
import { Controls } from './controls.js';
import { type Control, NO_PROTOCOL, type Texts, protocolIn, readPlayground, textsOf } from './form.js';
import type { Request, Run, play } from './play.js';
import { type KeptRun, Results, Summary } from './results.js';
import { StimFile } from './stim-file.js';

const LETTERS = [...'ABCDE'];

const devices = new Map<string, Run['device']>();

/** Each answer brings a new copy of its device. The first is kept, so that the map is not drawn again. */
async function ask(request: Request): Promise<ReturnType<typeof play>> {
  const run = await simulator().play(request);
  if (!run.feasible) return run;
  for (const device of [run.device, run.target]) if (!devices.has(device.name)) devices.set(device.name, device);
  return { ...run, device: devices.get(run.device.name)!, target: devices.get(run.target.name)! };
}

/** The controls that were changed. They stand in the address too, so that a recipe can be linked to. */
function useTexts(): [Texts, (texts: Texts) => void] {
  const location = useLocation();
  const [state, setState] = useState<{ at: unknown; texts: Texts } | null>(null);
  const texts = state?.at === location ? state.texts : Object.fromEntries(new URLSearchParams(location.search));
  const query = String(new URLSearchParams(texts));
  // Not through the router, which would make each keystroke wait for a navigation.
  useEffect(() => history.replaceState(history.state, '', `#/playground${query && `?${query}`}`), [query]);
  return [texts, (next) => setState({ at: location, texts: next })];
}

/** The controls of `run` that differ from those of `other`. */
function changesIn(run: Request, other: Request): Texts {
  const theirs = textsOf(other);
  return Object.fromEntries(Object.entries(textsOf(run)).filter(([name, text]) => text !== theirs[name]));
}

interface KeptProps {
  kept: KeptRun[];
  now: Request | null;
  onRestore: (run: Run) => void;
  onRemove: (label: string) => void;
}

function KeptRuns({ kept, now, onRestore, onRemove }: KeptProps): ReactNode {
  const describe = (run: Run): string => {
    const changes = Object.entries(changesIn(run.request, now ?? run.request));
    return (
      changes
        .map(([name, text]) =>
          name === 'qasm'
            ? text
              ? 'another circuit of yours'
              : 'without your circuit'
            : `${name} = ${text || 'blank'}`,
        )
        .join(', ') || 'as now'
    );
  };
  return (
    <ul className="kept small" aria-label="Kept runs">
      {kept.map(({ label, colour, run }) => (
        <li key={label}>
          <span className="swatch" style={{ background: colour }} />
          <strong>{label}</strong> {now && describe(run)}{' '}
          <button className="quiet" aria-label={`Restore ${label}`} onClick={() => onRestore(run)}>
            Restore
          </button>
          <button className="quiet" aria-label={`Remove ${label}`} onClick={() => onRemove(label)}>
            Remove
          </button>
        </li>
      ))}
    </ul>
  );
}

export function Playground(): ReactNode {
  const [texts, setTexts] = useTexts();
  const [kept, setKept] = useState<KeptRun[]>([]);
  const hasProtocol = texts.protocol !== NO_PROTOCOL;
  const { request, faults } = hasProtocol ? readPlayground(texts) : { request: null, faults: {} as Texts };
  const { value, problem, busy } = useAnswer(request, ask);
  const run = request && value?.feasible ? value : null;
  const reason = Object.values(faults)[0] ?? problem ?? (value?.feasible === false ? value.reason : null);
  const free = LETTERS.findIndex((letter) => kept.every(({ label }) => label !== `Run ${letter}`));

  function change({ name, initial }: Pick<Control, 'name' | 'initial'>, text: string): void {
    if (name === 'protocol' && (text === NO_PROTOCOL || !hasProtocol))
      return setTexts({ ...(text !== initial && { protocol: text }), ...(texts.qasm && { qasm: texts.qasm }) });
    // What only the last protocol had goes with it.
    const dropped = name === 'protocol' ? [name, 'circuit', ...Object.keys(protocolIn(texts).fields)] : [name];
    const others = Object.fromEntries(Object.entries(texts).filter(([each]) => !dropped.includes(each)));
    // An abstract device has no calibration, so it brings its own noise, and takes it away again.
    if (name === 'target_backend' && isAbstractDevice(text) !== isAbstractDevice(texts.target_backend ?? '')) {
      if (isAbstractDevice(text)) others.noise_model = 'uniform';
      else delete others.noise_model;
    }
    setTexts(text === initial ? others : { ...others, [name]: text });
  }

  const changeCircuit = (qasm: string): void => change({ name: 'qasm', initial: '' }, qasm);

  function restore({ request: restored }: Run): void {
    const { protocol } = textsOf(restored);
    const chosen: Texts = protocol === DEFAULT_PROTOCOL.name ? {} : { protocol };
    setTexts({ ...chosen, ...changesIn(restored, readPlayground(chosen).request!) });
  }

  function keep(): void {
    if (run) setKept([...kept, { label: `Run ${LETTERS[free]}`, colour: SERIES[free + 1], run }]);
  }

  if (!hasProtocol) {
    return (
      <Page title="Playground" lead="A Stim file is judged here by its own detectors and observables.">
        <StimFile texts={texts} onChange={change} />
      </Page>
    );
  }

  return (
    <Page
      title="Playground"
      lead="Change a recipe, or paste a circuit. It is simulated here, by the code that a campaign runs."
    >
      <div className="playground" aria-busy={busy}>
        <div className="headed-controls">
          <section className="card headline" aria-label="Result" role="status">
            {run && <Summary run={run} />}
            {reason && (
              <p className="notice warn">
                <strong>This recipe cannot run.</strong> {reason}
              </p>
            )}
            {!run && !reason && <p className="muted">Simulating…</p>}
          </section>
          <section className="controls no-print" aria-label="Recipe">
            <Controls texts={texts} faults={faults} onChange={change} onCircuit={changeCircuit} />
          </section>
        </div>
        <div className="stack results">
          <div>
            <div className="row">
              <button className="primary" disabled={!run || free < 0} onClick={keep}>
                Keep to compare
              </button>
              <button disabled={!run || 'qasm' in texts} onClick={() => run && changeCircuit(toQasm(run.written))}>
                Edit as OpenQASM
              </button>
              <button onClick={() => setTexts({})}>Reset the recipe</button>
              {free < 0 && <span className="small muted">Remove a run to keep another.</span>}
            </div>
            {kept.length > 0 && (
              <KeptRuns
                kept={kept}
                now={request}
                onRestore={restore}
                onRemove={(label) => setKept(kept.filter((each) => each.label !== label))}
              />
            )}
          </div>
          {run && <Results run={run} kept={kept} />}
        </div>
      </div>
    </Page>
  );
}

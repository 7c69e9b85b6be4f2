import { type ReactNode, useState } from 'react';
import type { Catalogue } from '../../../../../src/dashboard/views.js';
import { Select } from '../../../components/select.js';
import { SourceInput } from '../../../components/source-input.js';
import { StartForm } from './start-form.js';

const AS_WRITTEN = ['', 'As each rung has it'] as const;

function Devices({ devices }: Pick<Catalogue, 'devices'>): ReactNode {
  return (
    <fieldset>
      <legend className="figure-title">Devices</legend>
      <div className="row small">
        {devices.map((name) => (
          <label key={name} className="choice-line">
            <input type="checkbox" name="backend" value={name} /> {name}
          </label>
        ))}
      </div>
    </fieldset>
  );
}

/** Starts a ratchet, an experiment or a transfer from rung files. */
export function RungsForm({ type, catalogue }: { type: string; catalogue: Catalogue }): ReactNode {
  const { configs, devices, protocols, template } = catalogue;
  const [yaml, setYaml] = useState('');
  const [protocol, setProtocol] = useState('');
  const [device, setDevice] = useState('');
  const isTransfer = type === 'transfer';
  const bodyOf = (form: FormData): object => ({
    type,
    configs: [...form.getAll('config'), ...(yaml.trim() ? [{ yaml }] : [])],
    protocol: protocol || undefined,
    device: (!isTransfer && device) || undefined,
    rehearse: form.has('rehearse'),
    backends: form.has('backend') ? form.getAll('backend') : undefined,
  });
  return (
    <StartForm route="/campaigns" bodyOf={bodyOf}>
      <fieldset>
        <legend className="figure-title">Shipped rungs</legend>
        {configs.map(({ name, title, description }) => (
          <label key={name} className="choice-line">
            <input type="checkbox" name="config" value={name} />
            <span>
              {title} <code className="muted">{name}</code>
              <span className="small muted under">{description.replaceAll('`', '')}</span>
            </span>
          </label>
        ))}
      </fieldset>
      <SourceInput
        label="A rung of your own, as YAML; it runs after any ticked above"
        text={yaml}
        onChange={setYaml}
        rows={yaml ? 14 : 4}
      />
      {yaml.trim() === '' && (
        <div>
          <button type="button" onClick={() => setYaml(template)}>
            Fill in the template
          </button>
        </div>
      )}
      <div className="columns tight">
        <Select
          label="Protocol"
          value={protocol}
          choices={[AS_WRITTEN, ...protocols.map(({ name, title }) => [name, title] as const)]}
          choose={setProtocol}
        />
        {!isTransfer && <Select label="Device" value={device} choices={[AS_WRITTEN, ...devices]} choose={setDevice} />}
      </div>
      {isTransfer ? (
        <Devices devices={devices} />
      ) : (
        <label className="choice-line small">
          <input type="checkbox" name="rehearse" />
          Rehearse the hardware tier: confirm each winner with simulated shots. Nothing goes to IBM.
        </label>
      )}
    </StartForm>
  );
}

import { type ReactNode, useState } from 'react';
import type { Catalogue } from '../../../../../src/dashboard/views.js';
import { Select } from '../../../components/select.js';
import { SourceInput } from '../../../components/source-input.js';
import { StartForm } from './start-form.js';

/** No protocol or circuit has this name. */
const OWN = ' own';

const EFFORTS = [
  ['quick', 'Quick: 3 short steps'],
  ['standard', 'Standard: up to 6 steps, a few minutes'],
  ['thorough', 'Thorough: up to 20 long steps'],
] as const;

const NOISES = [
  ['realistic', 'realistic: the closest to a device'],
  ['scheduled', 'scheduled: published figures only'],
  ['aer', 'aer: as Qiskit Aer, with no waiting'],
] as const;

const FIRST = {
  protocol: 'cz_422',
  device: 'fake_boston',
  circuit: '',
  noise: 'realistic',
  effort: 'standard',
  yaml: '',
  qasm: '',
};

/** Starts what `qratchet discover --protocol` does. */
export function DiscoveryForm({ catalogue: { protocols, devices } }: { catalogue: Catalogue }): ReactNode {
  const [chosen, setChosen] = useState(FIRST);
  const { protocol, device, circuit, noise, effort, yaml, qasm } = chosen;
  const setter = (key: keyof typeof FIRST) => (value: string) => setChosen((last) => ({ ...last, [key]: value }));
  const known = protocols.find(({ name }) => name === protocol)?.circuits ?? [];
  const bodyOf = (form: FormData): object => ({
    protocol: protocol === OWN ? { yaml } : protocol,
    circuit: circuit === OWN ? { qasm } : circuit || undefined,
    device,
    noise,
    effort,
    min_yield: Number(form.get('min_yield')),
    heralded: form.has('heralded'),
  });
  return (
    <StartForm route="/discoveries" bodyOf={bodyOf}>
      <div className="columns tight">
        <Select
          label="Protocol"
          value={protocol}
          choices={[...protocols.map(({ name, title }) => [name, title] as const), [OWN, 'One of your own']]}
          choose={(name) => setChosen({ ...chosen, protocol: name, circuit: name === OWN ? OWN : '' })}
        />
        <Select label="Device" value={device} choices={devices} choose={setter('device')} />
      </div>
      {protocol === OWN && <SourceInput label="Your protocol, as YAML" text={yaml} onChange={setter('yaml')} />}
      <div className="columns tight">
        <Select
          label="Start from"
          value={circuit}
          choices={[
            ['', protocol === OWN ? 'Circuits built from the protocol' : 'The protocol’s own circuits'],
            ...known.map((name) => [name, `Only ${name}`] as const),
            [OWN, 'A circuit of your own'],
          ]}
          choose={setter('circuit')}
        />
        <Select label="Effort" value={effort} choices={EFFORTS} choose={setter('effort')} />
      </div>
      {circuit === OWN && (
        <SourceInput label="Your circuit, as OpenQASM or Stim" text={qasm} onChange={setter('qasm')} />
      )}
      <div className="columns tight">
        <Select label="Noise model" value={noise} choices={NOISES} choose={setter('noise')} />
        <label className="field">
          <span>Least yield: the share of shots that deliver</span>
          <input name="min_yield" type="number" min={0} max={1} step="any" defaultValue={0.4} required />
        </label>
      </div>
      <label className="choice-line small">
        <input type="checkbox" name="heralded" defaultChecked />
        Heralded: judge the state after it has waited for its checks to be read
      </label>
    </StartForm>
  );
}

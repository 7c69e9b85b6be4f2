// The input of the workflow type `discover`: the command's options, with texts where that takes files.
import { z } from 'zod';
import { isStim } from '../circuit/language.js';
import { InputError, suggest } from '../common/errors.js';
import { withData } from '../config/files/protocol-files.js';
import { withSource } from '../config/input/schema-reader.js';
import { isSection } from '../config/input/sections.js';
import { checkListedCircuit, isProtocolText, readProtocolText } from '../config/protocol-text.js';
import { readProtocol } from '../config/recipe.js';
import { BUILT_IN_DEVICES, canonicalDeviceName, isLiveDevice } from '../devices/shipped.js';
import { freezeFile, isCircuitText } from '../experiment/frozen-files.js';
import { protocolOfStim } from '../experiment/preparation/stim-protocol.js';
import { freezePreparation } from '../experiment/preparation/validity.js';
import type { Protocol } from '../experiment/protocol.js';
import { MAX_CIRCUIT_CHARACTERS } from '../experiment/recipe-schema.js';
import { protocolOf } from '../protocols/index.js';
import { discoveryConfig } from './discovery.js';
import { type WorkflowInput, checkInput, parseWorkflowInput, workflowInput } from './input.js';

const EXAMPLE = '{"protocol": "cz_422", "device": "fake_fez"}';

const discoveryInput = workflowInput.pick({ seed: true, campaign: true, max_history_events: true }).extend({
  device: z.string('give a device, such as "fake_fez" or "grid"').min(1).max(1000),
  /** A shipped name, a protocol file's text, or its content as JSON. */
  protocol: z.union([z.string(), z.record(z.string(), z.unknown())], "give a name or a protocol's text").optional(),
  /** One of the protocol's names, or a circuit's text in OpenQASM or Stim. */
  circuit: z.string().max(MAX_CIRCUIT_CHARACTERS).optional(),
  data: z.union([z.string(), z.array(z.int())]).optional(),
  noise: z.string().optional(),
  set: z
    .union([z.record(z.string(), z.unknown()), z.array(z.string())], 'give an object, such as {"step_budget": 2}')
    .optional(),
  score: z.string().optional(),
  min_yield: z.number().optional(),
  max_qubits: z.int().optional(),
  allow_lower_distance: z.boolean().optional(),
});

type DiscoveryInput = z.infer<typeof discoveryInput>;

function protocolIn({ protocol, circuit }: DiscoveryInput): Protocol | undefined {
  const hasText = isCircuitText(circuit);
  if (protocol === undefined) {
    if (!hasText || !isStim(circuit!, '')) return undefined;
    const definition = protocolOfStim(circuit!, 'input: circuit', 'circuit');
    return protocolOf({ protocol: freezeFile(definition.name, definition) });
  }
  const given = isSection(protocol) ? JSON.stringify(protocol) : protocol;
  if (isProtocolText(given)) return readProtocolText(given, 'input: protocol', hasText);
  return withSource('input', () => readProtocol({ protocol: given }));
}

function circuitIn({ circuit, data }: DiscoveryInput, protocol: Protocol): string | undefined {
  if (isCircuitText(circuit))
    return freezePreparation(
      protocol,
      withData(protocol, circuit!, 'input: circuit', data?.toString()),
      'input: circuit',
    );
  if (data !== undefined) throw new InputError('input: "data" goes with a circuit\'s text.');
  return circuit === undefined ? undefined : checkListedCircuit(protocol, circuit);
}

function asSetArguments(set: DiscoveryInput['set'] = {}): string[] {
  if (Array.isArray(set)) return set;
  return Object.entries(set).map(
    ([key, value]) => `${key}=${typeof value === 'string' ? value : JSON.stringify(value)}`,
  );
}

function rungInputOf(value: unknown): WorkflowInput {
  const input = checkInput(discoveryInput, value, EXAMPLE);
  const { noise, score, seed, campaign, max_history_events } = input;
  const device = canonicalDeviceName(input.device);
  if (!BUILT_IN_DEVICES.includes(device) && !isLiveDevice(device)) {
    const fix = 'For a calibration on disk, use "qratchet discover".';
    throw new InputError(
      `input: device: "${device}" is not a shipped device. ${suggest(device, BUILT_IN_DEVICES)} ${fix}`,
    );
  }
  const protocol = protocolIn(input);
  const request = {
    device,
    noise,
    score,
    protocol: protocol?.name,
    circuit: circuitIn(input, protocol ?? protocolOf({})),
    set: asSetArguments(input.set),
    minYield: input.min_yield,
    maxQubits: input.max_qubits,
    allowLowerDistance: input.allow_lower_distance,
  };
  return { configs: [discoveryConfig(request, 'input')], seed, campaign, max_history_events };
}

/** The input of any workflow type, in the one form. A discovery that starts again after a reset has that form already. */
export function readWorkflowInput(workflowType: string | null | undefined, value: unknown): WorkflowInput {
  const isOptions = workflowType === 'discover' && !(isSection(value) && 'configs' in value);
  return isOptions ? rungInputOf(value) : parseWorkflowInput(value);
}

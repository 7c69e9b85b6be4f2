import { InputError, suggest } from '../common/errors.js';
import { isSection, valueUnder } from '../config/input/sections.js';
import { parseChanges } from '../config/recipe.js';
import { isCircuitText, isReference } from '../experiment/frozen-files.js';
import { BACKEND_FIELDS, type Recipe } from '../experiment/recipe.js';
import { protocolFieldsOf } from '../protocols/index.js';
import type { Proposal } from '../ratchet/rung/challengers.js';
import type { RungConfig } from '../ratchet/rung/config.js';
import { whyChangesJudging } from '../ratchet/rung/eligibility.js';

export interface ProposalReceipt {
  accepted: true;
  /** Counts an execution's proposals, from 1. */
  number: number;
  changes: Partial<Recipe>;
}

const MAX_REMARK = 500;
/** A hundred proposals and their receipts must fit in one payload. */
const MAX_CIRCUIT_TEXT = 8000;

function remark(key: string, value: unknown): string | null {
  if (value == null) return null;
  if (typeof value === 'string' && value.length <= MAX_REMARK) return value;
  throw new InputError(`"${key}" must be text of at most ${MAX_REMARK} characters.`);
}

/**
 * Reads `{"optimization_level": 3}`, or the same under "set" or "spec", with optional "by" and "reason".
 * `recipe` is one of the rung in progress, and `devices` are the names whose calibrations the campaign froze.
 */
export function parseProposal(value: unknown, recipe: { protocol?: string }, devices: readonly string[]): Proposal {
  const example = 'as in {"set": {"optimization_level": 3}, "by": "ada"}';
  if (!isSection(value)) {
    throw new InputError(`A proposal is one JSON object, ${example}.`);
  }
  const { by, reason, ...rest } = value;
  const keys = Object.keys(rest);
  const given = keys.length === 1 && ['set', 'spec'].includes(keys[0]) ? rest[keys[0]] : rest;
  // A circuit's text is kept until a step takes it, since a workflow can store nothing.
  const text = valueUnder(given, 'circuit') as string;
  if (isCircuitText(text) && text.length > MAX_CIRCUIT_TEXT) {
    throw new InputError(
      `circuit: a proposal holds ${MAX_CIRCUIT_TEXT} characters. Send this with "qratchet propose --circuit".`,
    );
  }
  const changes = parseChanges(protocolFieldsOf(recipe), given);
  if (isCircuitText(text)) changes.circuit = text;
  if (Object.keys(changes).every((field) => field === 'notes')) {
    throw new InputError(`A proposal must change a field of the recipe, ${example}.`);
  }
  for (const field of BACKEND_FIELDS) {
    const name = changes[field];
    if (name == null || devices.includes(name)) continue;
    throw new InputError(`${field}: the campaign froze no calibration of "${name}". ${suggest(name, devices)}`);
  }
  return { changes, by: remark('by', by), reason: remark('reason', reason) };
}

/**
 * Refuses a proposal that could never rightly win. `config` is the rung in progress, and is missing only in a
 * campaign's first moments. It is apart from `parseProposal`, which must still read all that old histories accepted.
 */
export function checkProposal(
  { changes }: Proposal,
  config?: RungConfig,
  deadDevices: Record<string, string> = {},
): void {
  const { circuits = {}, name } = protocolFieldsOf(config?.bootstrap_incumbent ?? {});
  const { circuit } = changes;
  if (
    config &&
    circuit &&
    !(isCircuitText(circuit) || isReference(circuit) || isReference(name) || Object.hasOwn(circuits, circuit))
  ) {
    throw new InputError(
      `circuit: ${name} has no circuit named "${circuit}", and no file is read here. Give the OpenQASM itself.`,
    );
  }
  const unfair = whyChangesJudging(config, changes);
  if (unfair) throw new InputError(`${unfair}. Start another campaign with --set.`);
  const field = BACKEND_FIELDS.find((name) => Object.hasOwn(deadDevices, changes[name] ?? ''));
  if (field) throw new InputError(`${field}: nothing can run there, since ${deadDevices[changes[field]!]}.`);
}

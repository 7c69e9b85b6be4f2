// The playground's controls, made from the schemas of a recipe and a rung, and their text read back as a request.
import { z } from 'zod';
import { memoised } from '../../../src/common/collections.js';
import { messageOf, suggest } from '../../../src/common/errors.js';
import { readBySchema } from '../../../src/config/input/schema-reader.js';
import { parseChanges } from '../../../src/config/recipe.js';
import { BUILT_IN_DEVICES } from '../../../src/devices/shipped.js';
import { MAX_CIRCUIT_CHARACTERS, fieldSchemas } from '../../../src/experiment/recipe-schema.js';
import { BACKEND_FIELDS, type ProtocolFields, fieldValue } from '../../../src/experiment/recipe.js';
import { protocolTitle } from '../../../src/protocols/describe.js';
import { DEFAULT_PROTOCOL, DEFAULT_RECIPE, allProtocols, defaultRecipe } from '../../../src/protocols/index.js';
import { rungSchema } from '../../../src/ratchet/rung/config.js';
import type { Request } from './play.js';

const RUNG_KEYS = rungSchema(DEFAULT_PROTOCOL).shape;
const POLICY = RUNG_KEYS.tier_policy.unwrap().shape;

/** How a run is judged: what a rung file would say, beside the recipe. */
const JUDGING = z.object({
  score: RUNG_KEYS.score.unwrap().shape.name,
  evaluation: POLICY.evaluation,
  calibration_drift: POLICY.calibration_drift,
  seed: z.int().min(0).default(0),
});

export interface Control {
  name: string;
  /** Its text before any change. Blank is null. */
  initial: string;
  /** The values that it lists. */
  choices: string[];
  /** What it shows for a value, where that is not the value itself. */
  titles?: Record<string, string>;
  /** Whether it takes no other. */
  closed: boolean;
  /** Whether its text is a list, with commas or spaces between the items. */
  list: boolean;
  /** What a blank means, where one is allowed. */
  blank?: string;
}

const BLANKS: Record<string, string> = {
  circuit: 'the protocol’s own',
  noise_backend: 'the target’s',
  initial_layout: 'such as 0, 1, 2, 3, 4, 5',
};

export function textOf(value: unknown): string {
  return Array.isArray(value) ? value.join(', ') : String(value ?? '');
}

/** The values that one branch of a schema lists, or null if it takes more than can be listed. */
function listedBy({ type, minimum, maximum, ...shape }: z.core.JSONSchema.BaseSchema): unknown[] | null {
  if (type === 'null') return [null];
  if (type === 'boolean') return [false, true];
  if (type === 'integer' && minimum !== undefined && maximum !== undefined && maximum - minimum < 10) {
    return Array.from({ length: maximum - minimum + 1 }, (_, index) => minimum + index);
  }
  return shape.enum ?? (shape.const === undefined ? null : [shape.const]);
}

function branchesOf(shape: z.core.JSONSchema.BaseSchema): z.core.JSONSchema.BaseSchema[] {
  return shape.anyOf?.flatMap(branchesOf) ?? [shape];
}

export function controlOf(name: string, schema: z.ZodType, initial: unknown): Control {
  const isDevice = BACKEND_FIELDS.some((field) => field === name);
  const branches = branchesOf(z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }));
  const lists = branches.map((branch): readonly unknown[] | null =>
    isDevice && branch.type === 'string' ? BUILT_IN_DEVICES : listedBy(branch),
  );
  const examples = branches.flatMap((branch) => branch.examples ?? []);
  return {
    name,
    initial: textOf(initial),
    choices: [...lists.flatMap((list) => list ?? []), ...examples].map(textOf),
    list: branches.some(({ type }) => type === 'array'),
    closed: !lists.includes(null),
    blank: schema.safeParse(null).success ? (BLANKS[name] ?? 'automatic') : undefined,
  };
}

/** A circuit of the user's own is given apart, as text. */
function circuitControl({ circuits }: ProtocolFields, control: Control): Control {
  const names = Object.keys(circuits ?? {});
  return { ...control, closed: true, choices: names.length > 0 ? names : [''] };
}

export const recipeControls = memoised((protocol: ProtocolFields): Control[] =>
  Object.entries(fieldSchemas(protocol)).map(([field, schema]) => {
    const control = controlOf(field, schema, fieldValue(defaultRecipe(protocol), field));
    return field === 'circuit' ? circuitControl(protocol, control) : control;
  }),
);

export const NO_PROTOCOL = 'none';

const PROTOCOL_TITLES = {
  ...Object.fromEntries(allProtocols().map((protocol) => [protocol.name, protocolTitle(protocol)])),
  [NO_PROTOCOL]: 'None: judge a Stim file by itself',
};

export const PROTOCOL_CONTROL: Control = {
  ...controlOf('protocol', z.enum(Object.keys(PROTOCOL_TITLES)), DEFAULT_PROTOCOL.name),
  titles: PROTOCOL_TITLES,
};

export const JUDGING_CONTROLS = Object.entries(JUDGING.shape).map(([name, schema]) =>
  controlOf(name, schema, schema.parse(undefined)),
);

export type Texts = Record<string, string>;

export interface Reading {
  /** Null while any text is at fault. */
  request: Request | null;
  /** What is wrong, by control. */
  faults: Texts;
}

function valueIn(text: string, { blank, list }: Control): unknown {
  if (blank && text.trim() === '') return null;
  return list ? (text.match(/[^\s,[\]]+/g) ?? []) : text;
}

/** Reads the controls that were changed, as `--set` would. */
export function readForm(protocol: ProtocolFields, texts: Texts): Reading {
  const controls = [...recipeControls(protocol), ...JUDGING_CONTROLS];
  const recipe = defaultRecipe(protocol);
  const judging = JUDGING.parse({});
  const faults: Texts = {};
  for (const [name, text] of Object.entries(texts)) {
    const control = controls.find((each) => each.name === name);
    const value = control && valueIn(text, control);
    try {
      if (!control)
        faults[name] = `${name}: there is no such field. ${suggest(
          name,
          controls.map((each) => each.name),
        )}`;
      else if (recipeControls(protocol).includes(control))
        Object.assign(recipe, parseChanges(protocol, { [name]: value }));
      else Object.assign(judging, readBySchema(JUDGING, { ...judging, [name]: value }));
    } catch (error) {
      faults[name] = messageOf(error);
    }
  }
  // The model is the one on show, even on an abstract device, which would otherwise bring its own.
  if (!faults.noise_model)
    Object.assign(recipe, parseChanges(protocol, { noise_model: texts.noise_model ?? DEFAULT_RECIPE.noise_model }));
  const { score, ...settings } = judging;
  return { request: Object.keys(faults).length > 0 ? null : { recipe, score, settings }, faults };
}

/** The protocol that the playground's texts choose; the default while they name none that exists. */
export function protocolIn({ protocol }: Texts): ProtocolFields {
  return allProtocols().find(({ name }) => name === protocol) ?? DEFAULT_PROTOCOL;
}

/** As `readForm`, with two more texts: `protocol`, and `qasm` for a circuit of the user's own. */
export function readPlayground(texts: Texts): Reading {
  const { protocol: named, qasm = '', ...others } = texts;
  const protocol = protocolIn(texts);
  const { request, faults } = readForm(protocol, others);
  if (named !== undefined && named !== protocol.name) {
    return {
      request: null,
      faults: { protocol: `There is no protocol "${named}". ${suggest(named, PROTOCOL_CONTROL.choices)}` },
    };
  }
  if (qasm.length > MAX_CIRCUIT_CHARACTERS) {
    return { request: null, faults: { qasm: `A circuit may have ${MAX_CIRCUIT_CHARACTERS} characters.` } };
  }
  return { request: request && qasm.trim() ? { ...request, qasm } : request, faults };
}

/** A request as the text of every control. */
export function textsOf({ recipe, score, settings, qasm }: Request): Texts {
  return Object.fromEntries(
    Object.entries({ protocol: DEFAULT_PROTOCOL.name, ...recipe, score, ...settings, qasm }).map(([name, value]) => [
      name,
      textOf(value),
    ]),
  );
}

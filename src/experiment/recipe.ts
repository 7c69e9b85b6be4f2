// A recipe is one way to make a protocol's state: a value for each of the protocol's fields and of the common ones.
import type { Decoupling } from '../circuit/decoupling.js';
import { mapValues, memoised } from '../common/collections.js';
import { hashOf } from '../common/hash.js';
import { DEFAULT_PHYSICAL_ERROR, withPhysicalError } from '../devices/abstract.js';
import { ASSUMPTION_NAMES, DEFAULT_ASSUMPTIONS, withAssumptions } from '../devices/assumptions.js';
import type { Assumptions, Device } from '../devices/device.js';
import { type NoiseModel, isLayered } from '../sim/models.js';

export const FINAL_CHECKS = ['detect', 'correct'] as const;

/** `detect` discards the shots that are outside the code. `correct` mends what the code can, and discards nothing. */
export type FinalCheck = (typeof FINAL_CHECKS)[number];

export type Value = string | number | boolean | number[] | null;

/** The fields that every recipe has. docs/rung-files.md defines each. */
export type CommonFields = {
  optimization_level: number;
  layout_method: 'sabre' | 'dense' | 'trivial' | 'least_error';
  routing_method: 'sabre' | 'basic';
  approximation_degree: number;
  target_backend: string;
  /** Null means the target. */
  noise_backend: string | null;
  noise_model: NoiseModel;
  /** Physical qubits: data first, then ancillas. */
  initial_layout: number[] | null;
  shots: number;
  repeats: number;
  notes: string;
};

/** The fields that a recipe may leave out at their defaults, as all of 0.1.0's do. Read them by `fieldValue`. */
export type OptionalFields = {
  /** One of the protocol's circuits, or a reference to a file. Null leaves the circuit to the protocol's own fields. */
  circuit: string | null;
  /** Whether the data wait until the last syndrome bit is known. */
  heralded: boolean;
  /** The pulses that fill the schedule's long gaps. */
  dynamical_decoupling: Decoupling;
  /** The p of `uniform` and `si1000` noise. */
  physical_error: number;
  /** The noiseless check after which the logical error and the yield are counted. */
  final_check: FinalCheck;
} & Assumptions;

const OPTIONAL_DEFAULTS: OptionalFields & Record<string, Value> = {
  circuit: null,
  heralded: false,
  dynamical_decoupling: 'none',
  physical_error: DEFAULT_PHYSICAL_ERROR,
  final_check: 'detect',
  ...DEFAULT_ASSUMPTIONS,
};

export function fieldValue(recipe: Recipe, field: string): Value {
  return recipe[field] ?? OPTIONAL_DEFAULTS[field] ?? null;
}

/** A recipe of the default protocol has no `protocol`, so that its stored form and its id never change. */
export type Recipe = CommonFields & Partial<OptionalFields> & { protocol?: string } & Record<string, Value>;

/** A search space: the values to try for each field. The order of the values counts; that of the keys never does. */
export type Dimensions = { [Field in keyof CommonFields]?: CommonFields[Field][] } & Partial<Record<string, Value[]>>;

/** A recipe field that takes one of a list of names. */
export interface ProtocolField {
  values: readonly string[];
  default: string;
  /** What a form calls it, and one sentence on what it does. */
  label?: string;
  help?: string;
  /** A value as a sentence names it, such as "the line encoder". By default, "field=value". */
  inWords?(value: string): string;
  /** Left out of a recipe's fingerprint at its default, so that recipes stored before it existed keep their ids. */
  isAddedLater?: true;
}

/** The part of a protocol that shapes its recipes. */
export interface ProtocolFields {
  /** The value of a recipe's `protocol` field. */
  name: string;
  /** Known preparations as OpenQASM, by the names that a recipe's `circuit` takes. */
  circuits?: Record<string, string>;
  /** Its own recipe fields, beside those that every recipe has. */
  fields: Record<string, ProtocolField>;
}

const COMMON_DEFAULTS: CommonFields = {
  optimization_level: 2,
  layout_method: 'sabre',
  routing_method: 'sabre',
  approximation_degree: 1,
  target_backend: 'fake_brisbane',
  noise_backend: null,
  noise_model: 'aer',
  initial_layout: null,
  shots: 2048,
  repeats: 3,
  notes: '',
};

export const COMPILER_FIELDS = [
  'optimization_level',
  'layout_method',
  'routing_method',
  'approximation_degree',
] as const;

/** The fields that name a device. */
export const BACKEND_FIELDS = ['target_backend', 'noise_backend'] as const;

/** The fields that decide what noise a recipe is judged under, and not what it does. */
export const JUDGING_FIELDS = [
  'noise_model',
  'noise_backend',
  'physical_error',
  'final_check',
  ...ASSUMPTION_NAMES,
] as const;

/** Every field at its default: the protocol's own, and then the common ones. */
export function defaultFields(protocol: Pick<ProtocolFields, 'fields'>): Recipe {
  return { ...mapValues(protocol.fields, (field) => field.default), ...COMMON_DEFAULTS };
}

/** The fields that a search may change, in their fixed order. `protocol` is not one of them. */
export const fieldNames = memoised((protocol: ProtocolFields): readonly string[] =>
  [protocol.fields, OPTIONAL_DEFAULTS, COMMON_DEFAULTS].flatMap(Object.keys),
);

/** The circuit and compiler choices, which a rung's winner hands to the next rung. */
export function carriedFields(protocol: ProtocolFields): string[] {
  return [...Object.keys(protocol.fields), 'circuit', ...COMPILER_FIELDS, 'dynamical_decoupling'];
}

/** The name of the device whose noise a recipe is simulated under. */
export function noiseBackendOf(recipe: Recipe): string {
  return recipe.noise_backend ?? recipe.target_backend;
}

/** What the recipe has `realistic` assume. */
export function recipeAssumptions(recipe: Recipe): Assumptions {
  return Object.fromEntries(ASSUMPTION_NAMES.map((name) => [name, fieldValue(recipe, name)])) as Assumptions;
}

/** The device with the figures that the recipe assumes where IBM publishes none, or under a layered model with its p. */
export function assumedBy(recipe: Recipe, device: Device): Device {
  if (isLayered(recipe.noise_model)) return withPhysicalError(device, recipe.physical_error ?? DEFAULT_PHYSICAL_ERROR);
  return withAssumptions(device, recipeAssumptions(recipe));
}

export function finalCheckOf({ final_check = 'detect' }: Recipe): FinalCheck {
  return final_check;
}

/** It ignores `notes` and key order, and a null `noise_backend` equals the target by name. */
export function hashRecipe(protocol: ProtocolFields, recipe: Recipe): string {
  const fields: Record<string, Value | undefined> = {
    ...recipe,
    notes: undefined,
    noise_backend: noiseBackendOf(recipe),
  };
  for (const [name, value] of Object.entries(OPTIONAL_DEFAULTS)) if (fields[name] === value) fields[name] = undefined;
  for (const [name, field] of Object.entries(protocol.fields)) {
    if (field.isAddedLater && fields[name] === field.default) fields[name] = undefined;
  }
  return hashOf(fields).slice(0, 16);
}

export function withChanges(recipe: Recipe, changes: Partial<Recipe>): Recipe {
  return { ...recipe, ...changes } as Recipe;
}

/** Whether the recipe's noise model takes its strength from `physical_error`. */
export function usesPhysicalError({ noise_model }: Recipe): boolean {
  return isLayered(noise_model);
}

// A lab is an experiment with knobs. Lessons show its views, and quote and test its facts. Labs are pure.
import type { Circuit, Outcomes } from '../../../src/circuit/circuit.js';
import { InputError } from '../../../src/common/errors.js';
import type { Device } from '../../../src/devices/device.js';
import type { Evaluator } from './evaluator.js';

export type Value = string | number;
export type Settings = Record<string, Value>;
export type Facts = Record<string, Value>;

interface Choice<T extends Value = Value> {
  label: string;
  initial: T;
  values: readonly T[];
  /** What to show for a value, where that is not the value itself. */
  names?: Record<string, string>;
}

interface Slider {
  label: string;
  initial: number;
  min: number;
  max: number;
  step: number;
}

/** A file that the learner edits. A lesson fills it from one of the course's files. */
export interface Editor {
  label: string;
  initial: string;
  /** The name under which it is saved. */
  file: string;
}

export type Knob = Choice | Slider | Editor;

export function editor(label: string): Editor {
  return { label, initial: '', file: '' };
}

/** The first value is the initial one unless another is given. */
export function choice<const T extends Value>(label: string, values: readonly T[], initial = values[0]): Choice<T> {
  return { label, values, initial };
}

export function namedChoice<T extends string>(label: string, names: Record<T, string>): Choice<T> {
  return { ...choice(label, Object.keys(names) as T[]), names };
}

export function slider(label: string, min: number, max: number, step: number, initial: number): Slider {
  return { label, min, max, step, initial };
}

export interface Point {
  x: number;
  y: number;
  /** One standard error. */
  error?: number;
}

export interface Series {
  label: string;
  style: 'line' | 'steps' | 'dots' | 'joined dots';
  points: Point[];
}

interface Titled {
  title: string;
  caption?: string;
}

export interface BarsView extends Titled {
  kind: 'bars';
  axis: string;
  /** A null value is a recipe that cannot run. A group has a heading, and a series a colour. */
  bars: { label: string; value: number | null; group?: string; series?: number }[];
}

export interface CurveView extends Titled {
  kind: 'curve';
  axes: [x: string, y: string];
  series: Series[];
  /** Something to compare with, drawn as a dashed line. */
  reference?: Omit<Series, 'style'>;
  /** Both axes. */
  logarithmic?: boolean;
}

export interface EquatorView extends Titled, Point {
  kind: 'equator';
}

/** What a lab shows, as plain data that can leave the worker. */
export type View =
  | BarsView
  | CurveView
  | EquatorView
  | { kind: 'stats'; stats: Record<string, Value> }
  | (Titled & { kind: 'table'; head: string[]; rows: Value[][] })
  | (Titled & { kind: 'sections'; sections: { heading: string; lines: string[] }[] })
  | (Titled & { kind: 'histogram'; series: { label: string; outcomes: Outcomes }[] })
  | (Titled & { kind: 'circuit'; circuit: Circuit; order?: number[] })
  | { kind: 'device'; device: Device; placement: number[]; circuit?: Circuit };

export interface LabResult {
  facts: Facts;
  views: View[];
}

export interface Lab {
  title: string;
  knobs: Record<string, Knob>;
  facts: string[];
  views: string[];
  /** Knobs that `settings` leaves out take their initial values. `show` names the views to make. */
  run(evaluator: Evaluator, settings: Settings, show: readonly string[]): Promise<LabResult>;
}

export type SettingsOf<Knobs extends Record<string, Knob>> = { [Name in keyof Knobs]: Knobs[Name]['initial'] };

interface Definition<Knobs extends Record<string, Knob>, Data> {
  title: string;
  knobs: Knobs;
  compute: (settings: SettingsOf<Knobs>, evaluator: Evaluator) => Data | Promise<Data>;
  /** Named apart from `compute`, so that the build can check a lesson without running anything. */
  facts: Record<string, (data: Data) => Value>;
  views: Record<string, (data: Data) => View>;
}

function initialSettings<Knobs extends Record<string, Knob>>(knobs: Knobs): SettingsOf<Knobs> {
  return Object.fromEntries(Object.entries(knobs).map(([name, knob]) => [name, knob.initial])) as SettingsOf<Knobs>;
}

export function defineLab<Knobs extends Record<string, Knob>, Data>(definition: Definition<Knobs, Data>): Lab {
  const { title, knobs, compute, facts, views } = definition;
  return {
    title,
    knobs,
    facts: Object.keys(facts),
    views: Object.keys(views),
    async run(evaluator, settings, show) {
      const all = { ...initialSettings(knobs), ...settings };
      const data = await evaluator.remember([title, all], () => compute(all, evaluator));
      return {
        facts: Object.fromEntries(Object.entries(facts).map(([name, read]) => [name, read(data)])),
        views: show.map((name) => views[name](data)),
      };
    },
  };
}

/** Throws InputError if `count` of something is more than a lab takes. */
export function checkLimit(what: string, count: number, limit: number): void {
  if (count > limit) throw new InputError(`This has ${count} ${what}, and the lab takes ${limit}. Use fewer.`);
}

/** Facts that are just fields of a lab's data. */
export function fields<const Name extends string>(
  ...names: Name[]
): Record<string, (data: Record<Name, Value>) => Value> {
  return Object.fromEntries(names.map((name) => [name, (data: Record<Name, Value>) => data[name]]));
}

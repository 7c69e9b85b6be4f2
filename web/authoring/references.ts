// Reads what a lesson says of labs: `recipe(shots=64)`, `recipe(shots=64).witness` and `witness > 0.9`.
import { suggest } from '../../src/common/errors.js';
import { type Condition, type Operand, RELATIONS } from '../src/course/conditions.js';
import type { LabUse } from '../src/course/content.js';
import { LABS } from '../src/labs/index.js';
import type { Knob, Settings, Value } from '../src/labs/lab.js';
import type { Source } from './source.js';

export function oneOf<T extends string>(given: string, known: readonly T[], what: string, place: Source): T {
  const found = known.find((each) => each === given);
  if (found === undefined) throw place.fault(`unknown ${what} "${given}". ${suggest(given, known)}`);
  return found;
}

function itemsIn(text: string): string[] {
  return text.split(',').flatMap((item) => item.trim() || []);
}

/** The text of one of the course's files. */
export function attachmentNamed(name: string, place: Source): string {
  return place.attachments[oneOf(name, Object.keys(place.attachments), 'file', place)];
}

function settingOf(name: string, knob: Knob, text: string, place: Source): Value {
  if ('file' in knob) return attachmentNamed(text, place);
  if ('values' in knob) {
    const names = knob.values.map(String);
    return knob.values[names.indexOf(oneOf(text, names, `value of ${name}`, place))];
  }
  if (text !== '' && Number(text) >= knob.min && Number(text) <= knob.max) return Number(text);
  throw place.fault(`${name} cannot be "${text}". Give a number from ${knob.min} to ${knob.max}.`);
}

interface Call {
  lab: string;
  settings: Settings;
  /** The lab's knobs, with each editor holding the file that the call names. */
  knobs: Record<string, Knob>;
}

function readCall(place: Source): Call {
  const [, name, list = ''] = /^(\w+)(?:\(([^()]*)\))?$/.exec(place.text.trim()) ?? [];
  if (!name) throw place.fault(`"${place.text}" does not name a lab. Write it as recipe, or as recipe(shots=64).`);
  const lab = oneOf(name, Object.keys(LABS), 'lab', place);
  const knobs = { ...LABS[lab].knobs };
  const settings: Settings = {};
  for (const item of itemsIn(list)) {
    const [given, text = ''] = item.split('=').map((part) => part.trim());
    const key = oneOf(given, Object.keys(knobs), `knob of ${lab}`, place);
    const knob = knobs[key];
    settings[key] = settingOf(key, knob, text, place);
    if ('file' in knob) knobs[key] = { ...knob, file: text, initial: String(settings[key]) };
  }
  const empty = Object.keys(knobs).find((key) => 'file' in knobs[key] && !(key in settings));
  if (empty) throw place.fault(`${lab} needs a file. Name one from the folder "files", as in ${lab}(${empty}=NAME).`);
  return { lab, settings, knobs };
}

/** A lab with the knobs and figures named; all of either where none are. */
export function readLabUse(call: Source, knobs?: Source, show?: Source): LabUse {
  const { lab, settings, knobs: all } = readCall(call);
  const { title, views } = LABS[lab];
  const chosen = (list: Source | undefined, known: string[], what: string): string[] =>
    list ? itemsIn(list.text).map((name) => oneOf(name, known, `${what} of ${lab}`, list)) : known;
  const offered = chosen(knobs, Object.keys(all), 'knob').map((name) => [name, all[name]]);
  return { lab, title, settings, knobs: Object.fromEntries(offered), show: chosen(show, views, 'figure') };
}

/** `ownLab` is the lab whose facts need no prefix. */
export function readOperand(place: Source, ownLab?: string): Operand {
  const text = place.text.trim();
  if (/^-?\d+(\.\d+)?$/.test(text)) return { value: Number(text) };
  if (/^"[^"]*"$/.test(text)) return { value: text.slice(1, -1) };
  const [, times = '1', call, fact] = /^(?:(\d+(?:\.\d+)?) \* )?(?:(.+)\.)?(\w+)$/.exec(text) ?? [];
  const called = call ? readCall(place.with(call)) : null;
  const of = called && { lab: called.lab, settings: called.settings };
  const lab = of?.lab ?? ownLab;
  if (!fact || !lab)
    throw place.fault(`"${text}" is no number, "word" or fact. Write a fact as recipe(shots=64).witness.`);
  return { fact: oneOf(fact, LABS[lab].facts, `fact of ${lab}`, place), times: Number(times), of };
}

export function readCondition(place: Source, ownLab?: string): Condition {
  return place.text.split(' and ').map((text) => {
    const parts = text.trim().split(/ ([=!~<>]+) (?![^(]*\))/);
    if (parts.length !== 3)
      throw place.fault(`"${text.trim()}" is not a comparison. Write one such as "witness > 0.9".`);
    const [left, right] = [parts[0], parts[2]].map((side) => readOperand(place.with(side), ownLab));
    return { left, relation: oneOf(parts[1], RELATIONS, 'relation', place), right };
  });
}

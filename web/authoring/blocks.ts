// Reads the fenced blocks of a lesson: labs, questions and hypotheses. web/course/README.md gives their form.
import { Random } from '../../src/common/random.js';
import {
  type Check,
  type ChoiceQuestion,
  type Claim,
  type Exercise,
  type Hypothesis,
  LEVELS,
  type LabUse,
  type Option,
  type OrderingQuestion,
  type Question,
} from '../src/course/content.js';
import type { Typesetter } from './markdown.js';
import { attachmentNamed, oneOf, readCondition, readLabUse, readOperand } from './references.js';
import { Source } from './source.js';

export const QUESTION_KINDS = ['choice', 'prediction', 'ordering', 'reflection', 'exercise'] as const;

export interface Fence {
  /** What follows the kind on the opening line. */
  head: Source;
  lines: Source[];
}

interface Item {
  /** "- [x]", "- [ ]", "-" or a number. */
  marker: string;
  text: Source;
  /** What follows "::". */
  tail: Source | undefined;
}

interface Parts {
  text: Source;
  items: Item[];
  explanation: Source;
  settings: Partial<Record<string, Source>>;
}

function itemOf(marker: string, line: Source): Item {
  const [text, tail] = line.text.split(/\s*::\s*/);
  if (text.trim() === '') throw line.fault('this item has no text.');
  return { marker, text: line.with(text), tail: tail === undefined ? undefined : line.with(tail) };
}

/** Sorts a block's lines. An indented line goes on with the item above it. */
function partsOf({ head, lines }: Fence): Parts {
  const text: Source[] = [];
  const explanation: Source[] = [];
  const items: [string, Source][] = [];
  const settings: Parts['settings'] = {};
  for (const line of lines) {
    const setting = /^(run|knobs|show|solution):(.*)$/.exec(line.text);
    const item = /^(- \[[ xX]\]|-|\d+\.) (.*)$/.exec(line.text);
    const last = items.at(-1);
    if (setting) settings[setting[1]] = line.with(setting[2]);
    else if (item) items.push([item[1].toLowerCase(), line.with(item[2])]);
    else if (line.text.startsWith('>')) explanation.push(line.with(line.text.replace(/^> ?/, '')));
    else if (!last && explanation.length === 0) text.push(line);
    else if (last && /^\s+\S/.test(line.text)) last[1] = last[1].with(`${last[1].text} ${line.text.trim()}`);
    else if (line.text !== '')
      throw line.fault('start this line with ">" if it explains, or indent it if it goes on with an item.');
  }
  return {
    text: Source.joined(text, head),
    items: items.map(([marker, line]) => itemOf(marker, line)),
    explanation: Source.joined(explanation, head),
    settings,
  };
}

function runOf({ settings: { run, knobs, show } }: Parts, head: Source): LabUse {
  if (!run) throw head.fault('name the lab that decides this, in a line such as "run: recipe(shots=64)".');
  return readLabUse(run, knobs, show);
}

function tailOf({ text, tail }: Item): Source {
  if (!tail) throw text.fault('say after "::" what the run must show for this to be true.');
  return tail;
}

function optionOf({ text }: Item, typesetter: Typesetter): Option {
  return { key: text.text, html: typesetter.inline(text) };
}

/** Refuses too few items, a repeated one, or a marker of the wrong kind. */
function vetItems({ items }: Parts, head: Source, marker: RegExp, example: string): void {
  if (items.length < 2) throw head.fault(`give two or more items, each starting with ${example}.`);
  for (const [index, item] of items.entries()) {
    if (!marker.test(item.marker)) throw item.text.fault(`start each item here with ${example}.`);
    if (items.findIndex(({ text }) => text.text === item.text.text) < index)
      throw item.text.fault('this item is given twice.');
  }
}

function choicesOf(parts: Parts, head: Source, typesetter: Typesetter): (Option & { right: boolean; item: Item })[] {
  vetItems(parts, head, /\[/, '"- [ ]" or "- [x]"');
  const choices = parts.items.map((item) => ({
    ...optionOf(item, typesetter),
    right: item.marker.includes('x'),
    item,
  }));
  const marked = choices.filter(({ right }) => right).length;
  if (marked !== 1) throw head.fault(`mark exactly one option with "[x]", not ${marked}.`);
  return choices;
}

function shuffledChoices(id: string, parts: Parts, head: Source, typesetter: Typesetter): ChoiceQuestion['options'] {
  const choices = choicesOf(parts, head, typesetter);
  return new Random(id).shuffled(
    choices.map(({ item: { tail }, ...option }) => ({ ...option, when: tail ? readCondition(tail) : null })),
  );
}

function rankedItems(parts: Parts, head: Source, typesetter: Typesetter): OrderingQuestion['options'] {
  vetItems(parts, head, /\d/, 'its rank, as in "1."');
  const items = parts.items.map((item) => ({
    ...optionOf(item, typesetter),
    rank: parseInt(item.marker),
    size: item.tail ? readOperand(item.tail) : null,
  }));
  if (items.every(({ rank }) => rank === items[0].rank))
    throw head.fault('every item has the same rank, so any order is right.');
  return items.sort((a, b) => a.rank - b.rank);
}

function claimsOf({ items }: Parts, head: Source, lab: string, typesetter: Typesetter): Claim[] {
  if (items.length === 0) throw head.fault('give one or more claims, each starting with "-".');
  return items.map((item) => ({ html: typesetter.inline(item.text), when: readCondition(tailOf(item), lab) }));
}

function taskOf(
  parts: Parts,
  head: Source,
  typesetter: Typesetter,
): Pick<Exercise, 'run' | 'edits' | 'goals' | 'solution'> {
  const run = runOf(parts, head);
  const edits = Object.keys(run.knobs).find((name) => 'file' in run.knobs[name]);
  if (!edits) throw head.fault(`an exercise edits a file, and ${run.lab} offers none here.`);
  const { solution } = parts.settings;
  if (!solution) throw head.fault('name a file that solves it, in a line such as "solution: mended.qasm".');
  const goals = claimsOf(parts, head, run.lab, typesetter);
  return { run, edits, goals, solution: attachmentNamed(solution.text.trim(), solution) };
}

export function readQuestion(kind: Question['kind'], fence: Fence, typesetter: Typesetter): Question {
  const { head } = fence;
  const [, id, level] = /^([a-z0-9-]{1,200}) +(\w+)$/.exec(head.text) ?? [];
  if (!id) throw head.fault(`give the question an id and a Bloom level, as in "${kind} t-angle remember".`);
  const parts = partsOf(fence);
  if (parts.text.text.trim() === '') throw head.fault('the question asks nothing. Put its text first.');
  if (parts.explanation.text.trim() === '')
    throw head.fault('the question has no explanation. Add lines that start with ">".');
  const stray = kind === 'prediction' || kind === 'exercise' ? undefined : Object.values(parts.settings)[0];
  if (stray) throw stray.fault('only a prediction or an exercise runs a lab.');
  if (kind !== 'exercise' && parts.settings.solution)
    throw parts.settings.solution.fault('only an exercise has a solution.');
  const asked = {
    id,
    level: oneOf(level.replace('analyze', 'analyse'), LEVELS, 'Bloom level', head),
    ask: typesetter.block(parts.text),
    explanation: typesetter.block(parts.explanation),
  };
  if (kind === 'choice') return { kind, ...asked, options: shuffledChoices(id, parts, head, typesetter) };
  if (kind === 'ordering') return { kind, ...asked, options: rankedItems(parts, head, typesetter) };
  if (kind === 'reflection') {
    if (parts.items.length > 0) throw parts.items[0].text.fault('a reflection has no options.');
    return { kind, ...asked };
  }
  if (kind === 'exercise') return { kind, ...asked, ...taskOf(parts, head, typesetter) };
  const run = runOf(parts, head);
  const options = choicesOf(parts, head, typesetter).map(({ item, ...option }) => ({
    ...option,
    when: readCondition(tailOf(item), run.lab),
  }));
  return { kind, ...asked, run, options };
}

export function readHypothesis(fence: Fence, typesetter: Typesetter): Hypothesis {
  const parts = partsOf(fence);
  const run = runOf(parts, fence.head);
  const claims = claimsOf(parts, fence.head, run.lab, typesetter);
  if (parts.explanation.text !== '')
    throw parts.explanation.fault('a hypothesis has no explanation: its run gives the verdict.');
  return { kind: 'hypothesis', statement: typesetter.block(parts.text), run, claims };
}

export function readLab(fence: Fence): LabUse {
  const stray = fence.lines.find(({ text }) => !/^(knobs:|show:|$)/.test(text));
  if (stray) throw stray.fault('a lab takes only the lines "knobs:" and "show:".');
  const { knobs, show } = partsOf(fence).settings;
  return readLabUse(fence.head, knobs, show);
}

/** Each line is a condition, which the text above it relies on. */
export function readChecks({ lines }: Fence): Check[] {
  return lines.filter(({ text }) => text !== '').map((line) => ({ text: line.text, when: readCondition(line) }));
}

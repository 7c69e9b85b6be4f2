// The course as the build hands it to the page. `Html` comes from the course's own Markdown, never from a user.
import type { Knob, Settings } from '../labs/lab.js';
import type { Condition, Operand } from './conditions.js';

export type Html = string;

export const LEVELS = ['remember', 'understand', 'apply', 'analyse', 'evaluate', 'create'] as const;
export type Level = (typeof LEVELS)[number];

/** A lab as a lesson sets it up. */
export interface LabUse {
  lab: string;
  title: string;
  settings: Settings;
  /** Those that the learner may change. */
  knobs: Record<string, Knob>;
  show: string[];
}

export interface Option {
  /** Its Markdown, by which a stored answer names it. */
  key: string;
  html: Html;
}

interface QuestionBase {
  id: string;
  level: Level;
  ask: Html;
  explanation: Html;
}

export interface ChoiceQuestion extends QuestionBase {
  kind: 'choice';
  /** `when` is what the simulator must say for the option to be true. */
  options: (Option & { right: boolean; when: Condition | null })[];
}

/** The run decides which option is true. `right` is only what the explanation expects, and a test holds it to that. */
export interface PredictionQuestion extends QuestionBase {
  kind: 'prediction';
  run: LabUse;
  options: (Option & { right: boolean; when: Condition })[];
}

export interface OrderingQuestion extends QuestionBase {
  kind: 'ordering';
  /** Items of equal rank are tied. Where they have a `size`, it grows with the rank. */
  options: (Option & { rank: number; size: Operand | null })[];
}

export interface ReflectionQuestion extends QuestionBase {
  kind: 'reflection';
}

/** A statement about a run, which the run bears out or refutes. */
export interface Claim {
  html: Html;
  when: Condition;
}

/** The learner edits a file until its run meets every goal. */
export interface Exercise extends QuestionBase {
  kind: 'exercise';
  run: LabUse;
  /** The knob that holds the file. */
  edits: string;
  goals: Claim[];
  /** One text that meets them. */
  solution: string;
}

export type Question = ChoiceQuestion | PredictionQuestion | OrderingQuestion | ReflectionQuestion | Exercise;

export interface Hypothesis {
  kind: 'hypothesis';
  statement: Html;
  run: LabUse;
  claims: Claim[];
}

/** The questions since the last checkpoint. */
export interface Section {
  kind: 'checkpoint';
  title: string;
  questions: string[];
}

export type Block = { kind: 'prose'; html: Html } | { kind: 'lab'; run: LabUse } | Question | Hypothesis | Section;

/** What a lesson's text states without quoting a lab. It is not shown, and a test holds it to the simulator. */
export interface Check {
  text: string;
  when: Condition;
}

export interface CourseLesson {
  id: string;
  title: string;
  summary: string;
  objectives: { level: Level; text: string }[];
  /** It counts towards mastery only once it is begun, so that whoever finished the course before it came stays at 100%. */
  addedLater?: boolean;
  blocks: Block[];
  checks: Check[];
}

export interface Way {
  id: string;
  title: string;
  audience: string;
  summary: string;
  stages: { title: string; note: string; lessons: string[] }[];
}

export interface Course {
  title: string;
  lead: string;
  introduction: Html;
  ways: Way[];
  /** In the order in which the ways first reach them. */
  lessons: CourseLesson[];
  glossary: { term: string; html: Html }[];
}

export function isQuestion(block: Block): block is Question {
  return 'ask' in block;
}

export function questionsIn({ blocks }: CourseLesson): Question[] {
  return blocks.filter(isQuestion);
}

/** How a computed number stands in `Html` until the simulator has answered. */
export const FACT_SLOT = /<span data-fact="([^"]+)">…<\/span>/g;

export function factSlot(quote: Quote): Html {
  return `<span data-fact="${encodeURIComponent(JSON.stringify(quote))}">…</span>`;
}

export interface Quote {
  operand: Operand;
  percent: boolean;
}

export function quotesIn(html: Html): Quote[] {
  return [...html.matchAll(FACT_SLOT)].map(([, text]) => JSON.parse(decodeURIComponent(text)) as Quote);
}

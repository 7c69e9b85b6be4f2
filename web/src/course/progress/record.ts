// A learner's answers, as stored in the browser and as exported. Version 1 must always load.
import { z } from 'zod';
import { InputError } from '../../../../src/common/errors.js';

const FORMAT = 'qratchet-progress';
const VERSION = 1;

/** Far above a learner's record, and about what a browser will store. */
export const MAX_BYTES = 4_000_000;
export const MAX_ANSWER_LENGTH = 5000;

const ATTEMPT = z.object({
  question: z.string().min(1).max(200),
  /** The option chosen, the items in their order, or the learner's own words. */
  given: z.array(z.string().max(MAX_ANSWER_LENGTH)).min(1).max(100),
  /** Null for a reflection, which is not marked. */
  correct: z.boolean().nullable(),
  at: z.iso.datetime(),
});

export type Attempt = z.infer<typeof ATTEMPT>;

export function writeRecord(attempts: readonly Attempt[]): string {
  return JSON.stringify({ format: FORMAT, version: VERSION, attempts }, null, 1);
}

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text.trim());
  } catch {
    return undefined;
  }
}

/** The attempts in a record, oldest first. A refusal starts with `source`. */
export function readRecord(text: string, source: string): Attempt[] {
  const refusal = (why: string): InputError => new InputError(`${source} ${why}`);
  const mend = 'Use a file that "Export" wrote.';
  const json = jsonIn(text);
  if (json === undefined) throw refusal(`is not JSON. ${mend}`);
  const head = z.object({ format: z.literal(FORMAT), version: z.int().min(1) }).safeParse(json);
  if (!head.success) throw refusal(`is not a record of this course. ${mend}`);
  if (head.data.version > VERSION) {
    throw refusal(
      `has version ${head.data.version}, and this course reads up to ${VERSION}. Open it in a newer qratchet.`,
    );
  }
  const body = z.object({ attempts: z.array(ATTEMPT) }).safeParse(json);
  if (body.success) return merged(body.data.attempts);
  const [{ path, message }] = body.error.issues;
  throw refusal(`is damaged at ${path.join('.')} (${message}). ${mend}`);
}

/** Each attempt once, oldest first. */
export function merged(attempts: readonly Attempt[]): Attempt[] {
  const distinct = new Map(attempts.map((each) => [JSON.stringify([each.question, each.at, each.given]), each]));
  return [...distinct.values()].sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
}

import { closest, distance } from 'fastest-levenshtein';

/** The user's input is at fault. The message names the file, the field and the fix; commands exit 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** A circuit is past the limits of the density-matrix simulator. Another method may still judge it. */
export class TooLargeError extends InputError {}

/** A valid recipe or circuit cannot run on this device: no live placement, no `reset`, a dead coupler. */
export class InfeasibleError extends Error {
  override readonly name = 'InfeasibleError';
}

/** The text of anything thrown. */
export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return error.errors.map(messageOf).join('; ');
  return error instanceof Error ? error.message : String(error);
}

/** Runs `read`, and puts the file's name before what it refuses. */
export function withFileName<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

/** The fix for an unknown name: the nearest choice when one is near, else all of them. */
export function suggest(given: string, choices: readonly string[]): string {
  const nearest = choices.length > 0 ? closest(given.toLowerCase(), choices) : undefined;
  if (nearest !== undefined && distance(given.toLowerCase(), nearest) <= Math.max(2, given.length / 4)) {
    return `Did you mean "${nearest}"?`;
  }
  return `Choose from: ${choices.join(', ')}.`;
}

/** A check could not be made, so it neither passed nor failed; commands exit 3. */
export class UncheckedError extends Error {
  override readonly name = 'UncheckedError';
}

/** The user stopped the command. */
export class Interrupted extends Error {
  constructor(readonly exitCode: number) {
    super('Interrupted.');
  }
}

/** A fault in one part of a definition. Whoever read it from a file can add the line. */
export class DefinitionError extends InputError {
  constructor(
    readonly path: readonly (string | number)[],
    message: string,
  ) {
    super(message);
  }
}

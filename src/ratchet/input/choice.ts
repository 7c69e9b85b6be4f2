import { InputError, suggest } from '../../common/errors.js';

/** One of `choices`, in any letter case. `option` is the flag or argument that gave it. */
export function choiceOf<T extends string>(option: string, given: string, choices: readonly T[]): T {
  const choice = choices.find((known) => known === given.trim().toLowerCase());
  if (!choice) throw new InputError(`${option}: unknown value "${given}". ${suggest(given, choices)}`);
  return choice;
}

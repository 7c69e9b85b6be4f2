// The controls for a Stim file that is judged by itself, and their text read back as a request.
import { z } from 'zod';
import { messageOf, suggest } from '../../../src/common/errors.js';
import { parseChoice } from '../../../src/config/input/scalars.js';
import { parseChanges } from '../../../src/config/recipe.js';
import { parseSweep } from '../../../src/config/sweep.js';
import { MAX_CIRCUIT_CHARACTERS } from '../../../src/experiment/recipe-schema.js';
import { STIM_NOISE_MODELS, type StimSettings } from '../../../src/experiment/stim-file/judge.js';
import { DEFAULT_PROTOCOL } from '../../../src/protocols/index.js';
import { type Control, type Texts, controlOf, recipeControls } from './form.js';

export interface StimQuestion {
  text: string;
  settings: StimSettings;
}

/** A few seconds of exact simulation. Past that the figures are sampled. */
const WORK_LIMIT = 2 ** 31;

const NOISE_CONTROL: Control = {
  ...controlOf('noise', z.enum(STIM_NOISE_MODELS), 'file'),
  titles: { file: 'the file’s own' },
};

const SWEEP_CONTROL = controlOf('sweep', z.boolean(), false);

const recipeControl = (field: string): Control => recipeControls(DEFAULT_PROTOCOL).find(({ name }) => name === field)!;

/** Only noise by layer has a physical error. */
export function stimControls({ noise }: Texts): Control[] {
  const strength = noise === 'uniform' || noise === 'si1000' ? [recipeControl('physical_error'), SWEEP_CONTROL] : [];
  return [NOISE_CONTROL, recipeControl('final_check'), ...strength];
}

/** The question is null while there is no file, or any text is at fault. */
export function readStimForm(texts: Texts): { question: StimQuestion | null; faults: Texts } {
  const { protocol, qasm: text = '', ...others } = texts;
  const settings: StimSettings = { workLimit: WORK_LIMIT };
  const faults: Texts = {};
  const shown = stimControls(texts).map(({ name }) => name);
  const known = stimControls({ noise: 'uniform' }).map(({ name }) => name);
  for (const [name, value] of Object.entries(others)) {
    try {
      if (!known.includes(name)) faults[name] = `${name}: there is no such field. ${suggest(name, known)}`;
      else if (!shown.includes(name)) continue;
      else if (name === 'noise') settings.noise_model = parseChoice(name, value, STIM_NOISE_MODELS);
      else if (name === 'sweep') settings.sweep = parseSweep(parseChoice(name, value, ['true', 'false']) === 'true');
      else Object.assign(settings, parseChanges(DEFAULT_PROTOCOL, { [name]: value }));
    } catch (error) {
      faults[name] = messageOf(error);
    }
  }
  if (text.length > MAX_CIRCUIT_CHARACTERS) faults.qasm = `A circuit may have ${MAX_CIRCUIT_CHARACTERS} characters.`;
  return { question: text.trim() && Object.keys(faults).length === 0 ? { text, settings } : null, faults };
}

// `evaluate` of a Stim file with no protocol and no device.
import { existsSync } from 'node:fs';
import { isStim } from '../../circuit/language.js';
import { InputError } from '../../common/errors.js';
import { readTextFile } from '../../config/files/text.js';
import { nameKey, parseChoice } from '../../config/input/scalars.js';
import { parseSets, splitSet } from '../../config/recipe.js';
import { parseSweep } from '../../config/sweep.js';
import { type JudgedStim, STIM_NOISE_MODELS, judgeStim } from '../../experiment/stim-file/judge.js';
import { DEFAULT_PROTOCOL } from '../../protocols/index.js';
import type { PreparationRequest } from './evaluate.js';

export type StimRequest = Omit<PreparationRequest, 'device'> & { device?: undefined };

const FIELDS = ['physical_error', 'final_check'];

function readStimText(circuit: string): { text: string; source: string } | null {
  if (circuit.includes('\n')) return isStim(circuit) ? { text: circuit, source: 'the circuit' } : null;
  if (!existsSync(circuit) && !/\.stim$/i.test(circuit)) return null;
  const text = readTextFile(circuit);
  return isStim(text, circuit) ? { text, source: circuit } : null;
}

/** Throws InputError for any other circuit, which needs a device. */
export function judgeStimFile({ circuit, protocol, data, noise, set = [], sweep, seed }: StimRequest): JudgedStim {
  const file = protocol === undefined && data === undefined ? readStimText(circuit) : null;
  if (!file) {
    throw new InputError(
      'device: give one, such as --device fake_fez or --device grid. Only a Stim file with no protocol is judged without.',
    );
  }
  const other = set.find((each) => !FIELDS.map(nameKey).includes(nameKey(splitSet(each).key)));
  if (other) throw new InputError(`--set ${other}: a Stim file with no device takes only ${FIELDS.join(' and ')}.`);
  const { physical_error, final_check } = parseSets(DEFAULT_PROTOCOL, set);
  return judgeStim(file.text, file.source, {
    noise_model: noise === undefined ? undefined : parseChoice('--noise with no device', noise, STIM_NOISE_MODELS),
    physical_error,
    final_check,
    sweep: parseSweep(sweep),
    seed,
  });
}

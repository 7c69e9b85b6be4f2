// The protocol of a Stim file that came with none.
import { basename, extname } from 'node:path';
import { isStim } from '../../circuit/language.js';
import { readCircuitText } from '../../config/files/circuits.js';
import type { ProtocolDefinition } from '../../experiment/frozen-files.js';
import { protocolOfStim } from '../../experiment/preparation/stim-protocol.js';
import { MAX_CIRCUIT_CHARACTERS } from '../../experiment/recipe-schema.js';

/** Undefined for any other file. Throws InputError where its final check does not say what it prepares. */
export function protocolOfStimFile(path: string): ProtocolDefinition | undefined {
  if (!isStim('', path)) return undefined;
  const name = basename(path, extname(path)).slice(0, 60);
  return protocolOfStim(readCircuitText(path, MAX_CIRCUIT_CHARACTERS), path, name);
}

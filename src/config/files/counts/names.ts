// What people call the columns of a table of counts, or the keys of its records, as `nameKey` spells them.
import { nameKey } from '../../input/scalars.js';

export const LABEL_NAMES = 'basis bases measurementbasis measbasis pauli setting circuit circuitname label name'.split(
  ' ',
);

export const OUTCOME_NAMES = [
  ...'outcome outcomes bitstring bitstrings bits state result key memory sample measurement'.split(' '),
  ...['measurementoutcome', 'computationalbasisstates', 'basisstate'],
];

export const COUNT_NAMES = 'count counts shots frequency freq occurrences n value'.split(' ');

export const isShareName = (name: string): boolean => /^(quasi|prob|share|percent|distribution)/.test(nameKey(name));

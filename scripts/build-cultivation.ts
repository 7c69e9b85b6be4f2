// Builds the circuits of protocols/t_colour.yaml from its code alone, for `npm run cultivation`.
import { writeFileSync } from 'node:fs';
import { packagePath } from '../src/config/files/package.js';
import { synthesisePreparations } from '../src/optimiser/synthesis/index.js';
import { protocolOf } from '../src/protocols/index.js';

const [cultivated, small] = synthesisePreparations(protocolOf({ protocol: 't_colour' }).state, { effort: 8 });
for (const [name, { qasm }] of Object.entries({ cultivated, small }))
  writeFileSync(packagePath('protocols/t_colour', `${name}.qasm`), qasm);

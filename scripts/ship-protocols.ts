// Writes the files of protocols/ into src/protocols/shipped.ts, so that threads, workflows and browsers have them too.
import { readdirSync, writeFileSync } from 'node:fs';
import { packagePath } from '../src/config/files/package.js';
import { readProtocolFile } from '../src/config/files/protocol-files.js';
import { DEFAULT_PROTOCOL } from '../src/protocols/index.js';

const definitions = readdirSync(packagePath('protocols'))
  .filter((file) => file.endsWith('.yaml') && file !== `${DEFAULT_PROTOCOL.name}.yaml`)
  .map((file) => readProtocolFile(packagePath('protocols', file)));

writeFileSync(
  packagePath('src/protocols/shipped.ts'),
  `// Written by \`npm run schema\` from the files in protocols/. Edit those.
import type { ProtocolDefinition } from '../experiment/frozen-files.js';

export const SHIPPED_DEFINITIONS: ProtocolDefinition[] = ${JSON.stringify(definitions)};
`,
);

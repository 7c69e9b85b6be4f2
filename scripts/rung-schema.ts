// Prints the JSON Schema of a rung file, for `npm run schema`.
import { z } from 'zod';
import { DEFAULT_PROTOCOL } from '../src/protocols/index.js';
import { rungSchema } from '../src/ratchet/rung/config.js';

const schema = z.toJSONSchema(rungSchema(DEFAULT_PROTOCOL).meta({ title: 'qratchet rung file' }), {
  io: 'input',
  target: 'draft-7',
});
console.log(JSON.stringify(schema, null, 2));

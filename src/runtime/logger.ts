import { type Logger, destination, levels, pino } from 'pino';
import { InputError, suggest } from '../common/errors.js';

let root: Logger | undefined;

/** JSON lines on standard error, at QRATCHET_LOG's level, or else at the level that the first caller gives. */
export function logger(usualLevel = 'error'): Logger {
  const level = process.env.QRATCHET_LOG?.toLowerCase() || usualLevel;
  const known = [...Object.keys(levels.values), 'silent'];
  if (!known.includes(level)) throw new InputError(`QRATCHET_LOG is "${level}". ${suggest(level, known)}`);
  return (root ??= pino({ level, base: { pid: process.pid } }, destination({ fd: 2, sync: true })));
}

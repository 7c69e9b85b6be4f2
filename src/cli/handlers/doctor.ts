import { examine } from '../../runtime/doctor.js';
import { type OutputOptions, printResult } from '../output.js';

export async function doctor(options: OutputOptions): Promise<void> {
  const checks = await examine();
  const failed = checks.filter(({ ok }) => !ok);
  printResult(options, { ok: failed.length === 0, checks }, () =>
    checks
      .map(
        ({ name, ok, detail, mend }) =>
          `${ok ? 'ok  ' : 'FAIL'} ${name.padEnd(11)}${detail}${mend ? `\n     ${mend}` : ''}`,
      )
      .join('\n'),
  );
  if (failed.length > 0) throw new Error(`Not ready: ${failed.map(({ name }) => name).join(', ')}.`);
}

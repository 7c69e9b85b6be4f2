import Table from 'cli-table3';

/** Options that every command takes. */
export interface OutputOptions {
  json?: boolean;
}

export function wantsJson(options: OutputOptions): boolean {
  return options.json === true || !process.stdout.isTTY;
}

/** Prints a command's result: as `render` words it on a terminal, and as JSON otherwise or with `--json`. */
export function printResult<T>(options: OutputOptions, result: T, render: (result: T) => string): void {
  process.stdout.write(`${wantsJson(options) ? JSON.stringify(result, null, 2) : plain(render(result))}\n`);
}

/** Text without the control characters by which a name or a note could drive the terminal. */
export function plain(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');
}

export function warn(message: string): void {
  process.stderr.write(`warning: ${message}\n`);
}

/** A table; with an empty `head` it has no heading row. */
export function table(head: string[], rows: (string | number)[][]): string {
  const drawn = new Table({ head, style: { head: [], border: [], compact: true } });
  drawn.push(...rows);
  return drawn.toString();
}

import Table from 'cli-table3';
import { inOneNotation } from '../common/format.js';

/** Options that every command takes. */
export interface OutputOptions {
  json?: boolean;
  verbose?: boolean;
}

export function wantsJson(options: OutputOptions): boolean {
  return options.json === true || !process.stdout.isTTY;
}

/** Prints a command's result: as `render` words it on a terminal, and as JSON otherwise or with `--json`. */
export function printResult<T>(options: OutputOptions, result: T, render: (result: T) => string): void {
  process.stdout.write(
    `${wantsJson(options) ? JSON.stringify(result, null, 2) : wrapped(plain(render(result)), process.stdout.columns)}\n`,
  );
}

/** Text without the control characters by which a name or a note could drive the terminal. */
export function plain(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');
}

/** Longer lines are hard to read, however wide the terminal. */
const WIDEST = 100;

/** Lines that must stay whole: those of a table, and a command that is there to be copied. */
const UNBROKEN = /^ *([┌│├└]|qratchet )/;

/** Breaks long lines between words, and indents what follows. */
export function wrapped(text: string, columns = WIDEST): string {
  const width = Math.min(columns || WIDEST, WIDEST);
  const wrapLine = (line: string): string => {
    if (line.length <= width || UNBROKEN.test(line)) return line;
    const margin = /^ */.exec(line)![0];
    const [first, ...words] = line.slice(margin.length).split(' ');
    const rows = [margin + first];
    for (const word of words) {
      if (rows.at(-1)!.length + 1 + word.length <= width) rows[rows.length - 1] += ` ${word}`;
      else rows.push(`${margin}  ${word}`);
    }
    return rows.join('\n');
  };
  return text.split('\n').map(wrapLine).join('\n');
}

/** Writes a line to standard error, wrapped if that is a terminal. */
export function tell(line: string): void {
  const { isTTY, columns } = process.stderr;
  process.stderr.write(`${isTTY ? wrapped(line, columns) : line}\n`);
}

export function warn(message: string): void {
  tell(`warning: ${message}`);
}

/** A command line that a shell reads back as these words. */
export function shellCommand(words: readonly string[]): string {
  return words.map((word) => (/^[\w=./:@-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`)).join(' ');
}

/** A table; with an empty `head` it has no heading row. */
export function table(head: string[], rows: (string | number)[][]): string {
  const drawn = new Table({ head, style: { head: [], border: [], compact: true } });
  const columns = (rows[0] ?? []).map((_, column) => inOneNotation(rows.map((row) => String(row[column]))));
  drawn.push(...rows.map((row, index) => row.map((cell, column) => columns[column]?.[index] ?? cell)));
  return drawn.toString();
}

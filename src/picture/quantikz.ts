// A picture as LaTeX for the package quantikz, in the commands that all its versions know.
import { type Drawn, type Picture, bitName, columnsOf, fold, isMagic, labelOf } from './layout.js';

/** In the picture's pixels: about what fits across a page at half size. */
const ROOM = 640;

const SYMBOLS: Record<string, string> = {
  '†': '^\\dagger',
  π: '\\pi',
  '−': '-',
  '⟩': '\\rangle',
  '≠': '\\neq ',
  Rz: 'R_z',
};

const math = (text: string): string => text.replace(/Rz|[†π−⟩≠]/g, (symbol) => SYMBOLS[symbol]);

/** Its operators are set as mathematics. */
const prose = (text: string): string =>
  text.replace(/(\(X.Y\))\/√2/, (_, sum: string) => `$${math(sum)}/\\sqrt{2}$`).replace(/[_&%#]/g, '\\$&');

/** The cell of each of an operation's qubits. `distance` is the rows from its first qubit down to its second. */
function cellsOf(picture: Picture, operation: Drawn, distance: number): string[] {
  const { name, detail } = labelOf(operation);
  const condition = operation.condition ? `\\text{ if }${math(prose(operation.condition.text))}` : '';
  if (operation.kind === 'measure')
    return [`\\meter{${'IXYZ'[operation.axis!]}: ${prose(bitName(picture, operation.bit))}}`];
  if (operation.qubits.length === 2) {
    if (condition) return [`\\ctrl{${distance}}`, `\\gate{${name[1]}${condition}}`];
    return [`\\ctrl{${distance}}`, name === 'CX' ? '\\targ{}' : '\\control{}'];
  }
  const style = isMagic(operation) ? '[style={fill=black!20,very thick}]' : '';
  return [`\\gate${style}{${math(name + (detail && `(${detail})`))}${condition}}`];
}

/** For a picture that `explainPreparation` made. The key is in comments, for a caption. */
export function toQuantikz(picture: Picture): string {
  const { wires, title, ends = {}, key = [] } = picture;
  const [starts, ...columns] = columnsOf(picture);
  const lines = fold(columns, ROOM);
  const blocks = lines.map((line) => {
    const rows = wires.map(() => line.map(() => '\\qw'));
    line.forEach(({ operations }, column) => {
      for (const operation of operations) {
        const places = operation.qubits.map((qubit) => wires.indexOf(qubit));
        cellsOf(picture, operation, places[1] - places[0]).forEach((cell, end) => (rows[places[end]][column] = cell));
      }
    });
    const texts = wires.map((qubit, row) => {
      const start = line === lines[0] ? `\\ ${math(labelOf(starts.operations[row]).name)}` : '';
      const end = line === lines.at(-1) && ends[qubit];
      const remark = end ? ` \\rstick{${prose(`${end.name} ${end.text}`.trim())}}` : '';
      return [`\\lstick{$q_{${qubit}}${start}$}`, ...rows[row], `\\qw${remark}`].join(' & ');
    });
    return `\\begin{quantikz}[column sep=1.5mm, row sep={11mm,between origins}]\n${texts.join(' \\\\\n')}\n\\end{quantikz}\n`;
  });
  const comments = [
    title,
    'It needs \\usepackage{quantikz}.',
    ...key.map(({ name, text }) => (name ? `${name}: ${text}.` : text)),
  ];
  return `${comments.map((text) => `% ${text}\n`).join('')}${blocks.join('\n')}`;
}

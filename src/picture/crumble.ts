// A link that opens a picture's Clifford form in Crumble, the circuit editor that comes with Stim.
import { type Drawn, type Picture, columnsOf, isMagic } from './layout.js';

/** In Stim's words. */
function instructionsOf(operation: Drawn, targets: string): string[] {
  const basis = ['', 'X', 'Y', ''][operation.axis ?? 0];
  if (operation.kind === 'measure') return [`M${basis} ${targets}`];
  if (operation.kind === 'reset')
    return [`R${basis} ${targets}`, ...(operation.isFlipped ? [`${basis ? 'Z' : 'X'} ${targets}`] : [])];
  if (operation.kind !== 'gate' || operation.condition || isMagic(operation)) return [];
  return [`${operation.name.replace('dg', '_dag').toUpperCase()} ${targets}`];
}

/**
 * For a picture that `explainPreparation` made. Crumble knows no rotation and no `if`, so those are left out. Its qubits are
 * the wires, numbered from the top. The circuit follows the "#", so a browser does not send it to the site.
 */
export function crumbleUrl(picture: Picture): string {
  const layers = columnsOf(picture).flatMap(({ operations }) => {
    const instructions = operations.map((operation) =>
      instructionsOf(operation, operation.qubits.map((qubit) => picture.wires.indexOf(qubit)).join(' ')),
    );
    // A qubit has one instruction in a layer.
    return [0, 1].map((step) => instructions.flatMap((each) => each[step] ?? []).join(';'));
  });
  const coordinates = picture.wires.map((_, row) => `Q(0,${row})${row};`).join('');
  return `https://algassert.com/crumble#circuit=${coordinates}${layers.filter(Boolean).join(';TICK;').replaceAll(' ', '_')}`;
}

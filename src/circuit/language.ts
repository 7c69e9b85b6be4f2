/**
 * Whether a circuit's text is Stim's, and not OpenQASM, whose statements end in a semicolon. A text that is neither is
 * taken for what the ending of `name` says, so that the right reader refuses it.
 */
export function isStim(text: string, name = ''): boolean {
  const ending = /\.(stim|qasm)(@[0-9a-f]+)?$/i.exec(name)?.[1].toLowerCase();
  if (ending === 'qasm' || /^\s*(OPENQASM|\/\/|\/\*)/.test(text)) return false;
  return ending === 'stim' || (/\S/.test(text) && !text.replace(/#.*|\[[^\]\n]*\]/g, '').includes(';'));
}

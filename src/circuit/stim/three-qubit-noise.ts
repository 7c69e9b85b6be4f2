// Depolarizing on three qubits, exactly, in the instructions that every reader of Stim's format has.
//
// The 63 Paulis fall into 21 triples, each closed under products, and every Pauli but the identity commutes with just 5 of
// the triples. So 21 independent channels, one for each triple, are together one depolarizing channel.

/** The lines for a fault that has `chance` for each of the 63 Paulis. */
export function threeQubitDepolarizing(qubits: readonly number[], chance: number): string[] {
  const each = -Math.expm1(Math.log1p(-64 * chance) / 16) / 4;
  const [a, b, c] = qubits;
  const lines = [`DEPOLARIZE1(${3 * each}) ${a} ${b} ${c}`];
  for (let shift = 0; shift < 3; shift++) {
    const isInTriple = (pauli: number): boolean => pauli >> 2 > 0 && (pauli & 3) === (((pauli >> 2) + shift) % 3) + 1;
    const chances = Array.from({ length: 15 }, (_, index) => (isInTriple(index + 1) ? each : 0));
    lines.push(`PAULI_CHANNEL_2(${chances.join(', ')}) ${a} ${b} ${a} ${c} ${b} ${c}`);
  }
  // The gates take XXX, YYY and ZZZ to one qubit. Three turns of C_XYZ are the identity, so all are undone.
  for (let triple = 0; triple < 9; triple++) {
    lines.push(
      `CX ${a} ${b} ${a} ${c} ${b} ${a} ${c} ${a}`,
      `DEPOLARIZE1(${3 * each}) ${a}`,
      `CX ${c} ${a} ${b} ${a} ${a} ${c} ${a} ${b}`,
      `C_XYZ ${b}${triple % 3 === 2 ? ` ${c}` : ''}`,
    );
  }
  return lines;
}

// Puts any written circuit's bits in the form that OpenQASM with a `readout` register has.
import { type Operation, type Register, bitCountOf, remapBits } from '../../circuit/circuit.js';
import { distinct } from '../../common/collections.js';
import type { Parity } from '../../sim/detector-circuit.js';
import { addParities, solveDetectors } from '../../sim/parities.js';
import { bitsMeasuredIn, trackedBy, withFreeFrame } from './tracking.js';
import { type WrittenCircuit, detectorsOf } from './written.js';

interface Group {
  name: string;
  bits: readonly number[];
}

function groupsOf(registers: readonly Register[]): Group[] {
  return registers.map(({ name, size }, index) => {
    const first = bitCountOf({ registers: registers.slice(0, index) });
    return { name, bits: Array.from({ length: size }, (_, place) => first + place) };
  });
}

/** A device's `if` reads one bit or a whole register, so bits that are read together stay together. */
function readTogether(body: readonly Operation[], declared: readonly Group[]): Group[] {
  const lists = distinct(body.flatMap((each) => (each.kind === 'if' && each.bits.length > 1 ? [each.bits] : [])));
  return lists
    .filter((bits, index) => !lists.slice(0, index).some((earlier) => earlier.some((bit) => bits.includes(bit))))
    .map((bits) => ({ name: declared.find((group) => String(group.bits) === String(bits))?.name ?? 'c', bits }));
}

/**
 * The bits that accepted shots have as 0 become `syndrome`, and bits that nothing measures go. `detectors` stays only
 * where a check is more than that. The circuit must be one that is sometimes accepted.
 */
export function withSyndromeRegister(written: WrittenCircuit): WrittenCircuit {
  if (!written.detectors && !written.frame) return written;
  const { detectors: _stated, frame: given = [], body, layers, ...rest } = written;
  const measured = bitsMeasuredIn(body);
  const solved = solveDetectors(detectorsOf(written), measured)!;
  const checks = [...solved].sort(([a], [b]) => a - b).map(([bit, parity]) => addParities({ bits: [bit] }, parity));
  const zeros = checks.flatMap(({ bits, isInverted }) => (bits.length === 1 && !isInverted ? bits : []));
  const declared = groupsOf(written.registers);
  const together = readTogether(body, declared);
  const isApart = (bit: number): boolean => !together.some(({ bits }) => bits.includes(bit));
  const isUsed = (bit: number): boolean =>
    measured.includes(bit) || body.some((each) => each.kind === 'if' && each.bits.includes(bit));
  const whole = together.find(({ bits }) => bits.every((bit) => zeros.includes(bit)));
  const syndrome = whole?.bits ?? zeros.filter(isApart);
  const others = [
    ...together.filter((group) => group !== whole),
    ...declared.slice(0, -1).map(({ name, bits }) => ({
      name,
      bits: bits.filter((bit) => isUsed(bit) && isApart(bit) && !syndrome.includes(bit)),
    })),
  ].filter(({ bits }) => bits.length > 0);
  const taken = new Set(['syndrome', 'readout']);
  const freeName = (name: string): string => (taken.has(name) ? freeName(`${name}_`) : (taken.add(name), name));
  const groups = [
    ...(syndrome.length > 0 ? [{ name: 'syndrome', bits: syndrome }] : []),
    ...others.map(({ name, bits }) => ({ name: freeName(name), bits })),
    declared.at(-1)!,
  ];
  const places: number[] = [];
  groups.flatMap(({ bits }) => bits).forEach((bit, place) => (places[bit] = place));
  const moved = <Kind extends Parity>(parity: Kind): Kind => ({
    ...parity,
    bits: parity.bits.map((bit) => places[bit]).sort((a, b) => a - b),
  });
  const renumbered = (operations: readonly Operation[]): Operation[] =>
    operations.map((each) => remapBits(each, places));
  const { frame } = withFreeFrame({ detectors: checks, frame: given }, measured);
  return {
    ...rest,
    registers: groups.map(({ name, bits }) => ({ name, size: bits.length })),
    body: renumbered(body),
    ...(layers && { layers: layers.map(renumbered) }),
    ...trackedBy({
      detectors: checks.length > syndrome.length ? checks.map(moved) : undefined,
      frame: frame.map(moved),
    }),
  };
}

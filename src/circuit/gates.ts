import type { GateName } from './circuit.js';

/** A square complex matrix, row by row. In a gate's matrix the first qubit is the lowest bit of an index. */
export interface Matrix {
  size: number;
  re: number[];
  im: number[];
}

/** How many qubits and angles each gate takes. */
export const GATE_SHAPES: Record<GateName, readonly [qubits: number, angles: number]> = {
  id: [1, 0], x: [1, 0], y: [1, 0], z: [1, 0], h: [1, 0], s: [1, 0], sdg: [1, 0], t: [1, 0], tdg: [1, 0],
  sx: [1, 0], sxdg: [1, 0], rx: [1, 1], ry: [1, 1], rz: [1, 1], p: [1, 1], u: [1, 3],
  cx: [2, 0], cz: [2, 0], ecr: [2, 0], swap: [2, 0], rzz: [2, 1],
}; // prettier-ignore

const R = Math.SQRT1_2;

function matrix(re: number[], im: number[] = re.map(() => 0)): Matrix {
  return { size: Math.sqrt(re.length), re, im };
}

function phase(angle: number): Matrix {
  return matrix([1, 0, 0, Math.cos(angle)], [0, 0, 0, Math.sin(angle)]);
}

/** A gate's unitary, with Qiskit's global phase. */
export function gateMatrix(name: GateName, params: readonly number[] = []): Matrix {
  const [theta = 0, phi = 0, lambda = 0] = params;
  const c = Math.cos(theta / 2);
  const s = Math.sin(theta / 2);
  switch (name) {
    case 'id':
      return matrix([1, 0, 0, 1]);
    case 'x':
      return matrix([0, 1, 1, 0]);
    case 'y':
      return matrix([0, 0, 0, 0], [0, -1, 1, 0]);
    case 'z':
      return matrix([1, 0, 0, -1]);
    case 'h':
      return matrix([R, R, R, -R]);
    case 's':
      return phase(Math.PI / 2);
    case 'sdg':
      return phase(-Math.PI / 2);
    case 't':
      return phase(Math.PI / 4);
    case 'tdg':
      return phase(-Math.PI / 4);
    case 'p':
      return phase(theta);
    case 'sx':
      return matrix([0.5, 0.5, 0.5, 0.5], [0.5, -0.5, -0.5, 0.5]);
    case 'sxdg':
      return matrix([0.5, 0.5, 0.5, 0.5], [-0.5, 0.5, 0.5, -0.5]);
    case 'rx':
      return matrix([c, 0, 0, c], [0, -s, -s, 0]);
    case 'ry':
      return matrix([c, -s, s, c]);
    case 'rz':
      return matrix([c, 0, 0, c], [-s, 0, 0, s]);
    case 'u':
      return matrix(
        [c, -s * Math.cos(lambda), s * Math.cos(phi), c * Math.cos(phi + lambda)],
        [0, -s * Math.sin(lambda), s * Math.sin(phi), c * Math.sin(phi + lambda)],
      );
    case 'cx':
      return matrix([1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0]);
    case 'cz':
      return matrix([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1]);
    case 'swap':
      return matrix([1, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 1]);
    case 'rzz':
      return matrix(
        [c, 0, 0, 0, 0, c, 0, 0, 0, 0, c, 0, 0, 0, 0, c],
        [-s, 0, 0, 0, 0, s, 0, 0, 0, 0, s, 0, 0, 0, 0, -s],
      );
    case 'ecr':
      return matrix(
        [0, R, 0, 0, R, 0, 0, 0, 0, 0, 0, R, 0, 0, R, 0],
        [0, 0, 0, R, 0, 0, -R, 0, 0, R, 0, 0, -R, 0, 0, 0],
      );
  }
}

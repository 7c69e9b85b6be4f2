import { expect, test } from 'vitest';
import { loadDevice } from '../../src/config/files/devices.js';
import { findBestBareQubit } from '../../src/experiment/analysis/bare-qubit.js';
import { protocolOf } from '../../src/protocols/index.js';

test('the bare pair is the best of all couplers, though the compiler ranks it last', () => {
  const { state } = protocolOf({ protocol: 'cz_422' });
  const whole = loadDevice('fake_fez');
  const couplers = whole.couplers.filter(({ qubits }) => qubits.every((qubit) => qubit < 9));
  const worst = couplers.reduce((a, b) => (b.error > a.error ? b : a)).qubits;
  // The compiler's estimate knows no wrong starts.
  const qubits = whole.qubits
    .slice(0, 9)
    .map((each, qubit) => ({ ...each, initError: worst.includes(qubit) ? 0 : 0.1 }));
  const bare = findBestBareQubit(state, { ...whole, qubits, couplers, pairs: undefined }, 'realistic');
  expect(bare.qubits.toSorted()).toEqual(worst.toSorted());
});

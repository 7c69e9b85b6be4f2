"""The oracle's answers for many circuits in one process.

Reads [{device, qasm, state?, pad?}] as JSON and prints [{probabilities, state_fidelity?, codespace_rate?}].
`state` is {syndrome_bits, rejected}: the circuit is a recipe's `acceptance`, and a shot is kept when the syndrome
bits listed in `rejected` read 0. The two figures then come from Aer's density matrix just before readout.
With `pad`, Qiskit first schedules the circuit as late as possible and writes every wait in as a delay.
"""

import json
import sys
from itertools import product

import numpy as np
from aer_oracle import SIMULATOR, backend, probabilities, readout_matrix, with_noise
from qiskit import QuantumCircuit, qasm3
from qiskit.quantum_info import Pauli
from qiskit.transpiler import PassManager
from qiskit.transpiler.passes import ALAPScheduleAnalysis, PadDelay, TimeUnitConversion

TARGET = np.zeros(16, complex)
TARGET[[0b0000, 0b1111]] = 0.5
TARGET[[0b0101, 0b1010]] = 0.5 * np.exp(0.25j * np.pi)
CODESPACE = (np.eye(16) + Pauli("XXXX").to_matrix()) @ (np.eye(16) + Pauli("ZZZZ").to_matrix()) / 4


def state_figures(circuit, device, syndrome_bits, rejected):
    noisy, _, reads = with_noise(circuit, device)
    noisy.save_density_matrix([reads[bit][0] for bit in [*range(syndrome_bits, syndrome_bits + 4), *rejected]])
    whole = np.asarray(SIMULATOR.run(noisy, shots=1).result().data(0)["density_matrix"])
    kept = np.zeros((16, 16), complex)
    for truth in product((0, 1), repeat=len(rejected)):
        reads_zero = np.prod([readout_matrix(device, reads[bit][1])[t, 0] for bit, t in zip(rejected, truth)])
        first = 16 * sum(t << k for k, t in enumerate(truth))
        kept += reads_zero * whole[first : first + 16, first : first + 16]
    kept /= np.trace(kept)
    return {"state_fidelity": (TARGET.conj() @ kept @ TARGET).real, "codespace_rate": np.trace(CODESPACE @ kept).real}


def padded(circuit, device):
    target = backend(device).target
    whole = QuantumCircuit(target.num_qubits, circuit.num_clbits).compose(circuit)
    passes = [TimeUnitConversion(target=target), ALAPScheduleAnalysis(target=target), PadDelay(target=target)]
    return PassManager(passes).run(whole)


def answer(device, qasm, state=None, pad=False):
    circuit = padded(qasm3.loads(qasm), device) if pad else qasm3.loads(qasm)
    return {"probabilities": probabilities(circuit, device), **(state_figures(circuit, device, **state) if state else {})}


json.dump([answer(**job) for job in json.load(sys.stdin)], sys.stdout)

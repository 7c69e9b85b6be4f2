"""Qulacs's time for each circuit, on a density matrix with Aer's noise.

Reads [{device, qasm, runs}] as JSON. Prints for each the median seconds and the largest difference from Aer in a
probability, or null if Qulacs is not installed. Building the circuit is not timed.
"""

import json
import sys
from importlib.util import find_spec
from statistics import median
from time import process_time

import numpy as np
from aer_oracle import SIMULATOR, with_noise
from qiskit import qasm3
from qiskit.quantum_info import Kraus


def measure(device, qasm, runs):
    from qulacs import DensityMatrix, QuantumCircuit, gate

    noisy, _, _ = with_noise(qasm3.loads(qasm), device)
    circuit = QuantumCircuit(noisy.num_qubits)
    for instruction in noisy.data:
        wires = [noisy.find_bit(qubit).index for qubit in instruction.qubits]
        operation = instruction.operation
        matrices = operation.params if operation.name == "kraus" else Kraus(operation).data
        parts = [gate.DenseMatrix(wires, matrix) for matrix in matrices]
        circuit.add_gate(parts[0] if len(parts) == 1 else gate.CPTP(parts))
    times = []
    for _ in range(runs):
        state, start = DensityMatrix(noisy.num_qubits), process_time()
        circuit.update_quantum_state(state)
        times.append(process_time() - start)
    noisy.save_probabilities()
    expected = SIMULATOR.run(noisy, shots=1).result().data()["probabilities"]
    return {"seconds": median(times), "difference": float(abs(np.diag(state.get_matrix()).real - expected).max())}


json.dump([measure(**job) if find_spec("qulacs") else None for job in json.load(sys.stdin)], sys.stdout)

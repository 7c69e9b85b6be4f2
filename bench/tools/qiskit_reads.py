"""Reads a list of OpenQASM 3 texts as JSON, and prints each one's probabilities as Qiskit loads and simulates it."""

import json
import sys

from qiskit import qasm3
from qiskit.quantum_info import Statevector


def probabilities(text):
    circuit = qasm3.loads(text)
    used = sorted({qubit for step in circuit.data for qubit in step.qubits}, key=lambda qubit: circuit.find_bit(qubit).index)
    small = type(circuit)(used)
    reads = {}
    for step in circuit.data:
        if step.name == "measure":
            reads[circuit.find_bit(step.clbits[0]).index] = used.index(step.qubits[0])
        else:
            small.append(step.operation, step.qubits)
    shares = Statevector(small).probabilities_dict([reads[bit] for bit in range(circuit.num_clbits)])
    return {str(bits): float(share) for bits, share in shares.items()}


json.dump([probabilities(text) for text in json.load(sys.stdin)], sys.stdout)

"""Seeded random circuits over all of Qiskit's standard gates, as Qiskit exports them, with their exact probabilities.

Reads {count} as JSON and prints {standard, samples}: the names of the gates, and [{qasm2, qasm3, gates, probabilities}].
"""

import json
import sys

import numpy as np
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.circuit import Gate
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.quantum_info import Statevector, random_unitary

GATES = [gate for gate in get_standard_gate_name_mapping().values() if isinstance(gate, Gate) and gate.num_qubits > 0]


def random_gate(rng, width):
    fitting = [gate for gate in GATES if gate.num_qubits <= width]
    kind = fitting[rng.integers(len(fitting))]
    gate = kind.base_class(*rng.uniform(-7, 7, len(kind.params)))
    if gate.num_qubits < min(width, 3) and rng.random() < 0.1:
        return gate.control(1, ctrl_state=int(rng.integers(2)), annotated=False)
    return gate


def sample(seed):
    rng = np.random.default_rng(seed)
    width = 1 + seed % 5
    circuit = QuantumCircuit(width)
    for qubit in range(width):
        circuit.u(*rng.uniform(0, 6, 3), qubit)
    for _ in range(10):
        gate = random_gate(rng, width)
        circuit.append(gate, rng.permutation(width)[: gate.num_qubits].tolist())
    if seed % 7 == 0:
        circuit.unitary(random_unitary(2 ** min(width, 2), seed), range(min(width, 2)))
    probabilities = {str(bits): float(p) for bits, p in Statevector(circuit).probabilities_dict().items()}
    gates = list(circuit.count_ops())
    circuit.measure_all()
    return {"qasm2": qasm2.dumps(circuit), "qasm3": qasm3.dumps(circuit), "gates": gates, "probabilities": probabilities}


samples = [sample(seed) for seed in range(json.load(sys.stdin)["count"])]
json.dump({"standard": [gate.name for gate in GATES], "samples": samples}, sys.stdout)

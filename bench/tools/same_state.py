"""Whether compiled circuits leave the states of their sources, by Qiskit's Statevector.

Reads a list of {source, compiled, final_layout}, in OpenQASM 2 and 3 and with no measurement. Prints the fidelity of each.
"""

import json
import sys

from qiskit import QuantumCircuit, qasm3
from qiskit.quantum_info import Statevector, state_fidelity


def fidelity(job):
    source, compiled = QuantumCircuit.from_qasm_str(job["source"]), qasm3.loads(job["compiled"])
    gates = [(each.operation, [compiled.find_bit(qubit).index for qubit in each.qubits]) for each in compiled.data]
    ends = [job["final_layout"][str(qubit)] for qubit in range(source.num_qubits)]
    order = ends + sorted({qubit for _, qubits in gates for qubit in qubits} - set(ends))
    ours, theirs = QuantumCircuit(len(order)), QuantumCircuit(len(order))
    for operation, qubits in gates:
        ours.append(operation, [order.index(qubit) for qubit in qubits])
    theirs.compose(source, range(source.num_qubits), inplace=True)
    return state_fidelity(Statevector(ours), Statevector(theirs))


json.dump([fidelity(job) for job in json.load(sys.stdin)], sys.stdout)

"""The `realistic` model by Aer, for two coupled qubits that always wait together, and a check of decoupled circuits.

Reads a list of jobs as JSON. {device, qasm, offset_hz} gives the probabilities of the two qubits' states before readout,
where each wait is written as a delay on both. {device, qasm} says whether the device takes that circuit as it is.
"""

import json
import sys
from itertools import product

import numpy as np
from aer_oracle import SIMULATOR, backend, idle_error, noise_model
from qiskit import QuantumCircuit, qasm3
from qiskit.circuit import Delay
from qiskit.transpiler import PassManager
from qiskit.transpiler.passes import InstructionDurationCheck
from qiskit_aer.noise import pauli_error
from qiskit_ibm_runtime.utils.utils import is_isa_circuit

SLICES = 4
NODES, WEIGHTS = np.polynomial.hermite_e.hermegauss(7)


def with_offsets(circuit, device, pair, offsets):
    properties, errors = backend(device).properties(), noise_model(device)._local_quantum_errors
    names = {f"zz_{pair[0]}{pair[1]}", f"zz_{pair[1]}{pair[0]}"}
    zz = 1e9 * next(entry.value for entry in properties.general if entry.name in names)
    noisy = QuantumCircuit(2)
    for wire, qubit in enumerate(pair):
        wrong = properties.qubit_property(qubit, "prob_meas1_prep0")[0] / 2
        noisy.append(pauli_error([("X", wrong), ("I", 1 - wrong)]).to_quantumchannel(), [wire])
    for instruction in circuit.data:
        operation, qubits = instruction.operation, tuple(circuit.find_bit(q).index for q in instruction.qubits)
        wires = [pair.index(qubit) for qubit in qubits]
        if operation.name == "delay" and wires == [0]:
            seconds = operation.duration * backend(device).target.dt / SLICES
            halves = [idle_error(device, qubit, Delay(seconds / 2, "s")).to_quantumchannel() for qubit in pair]
            for _, wire in product(range(SLICES), range(2)):
                noisy.append(halves[wire], [wire])
                if wire == 1:
                    noisy.cp(-2 * np.pi * zz * seconds, 0, 1)
                    for each in range(2):
                        noisy.rz(2 * np.pi * offsets[each] * seconds, each)
                        noisy.append(halves[each], [each])
        elif operation.name not in ("delay", "barrier", "measure"):
            noisy.append(operation, wires)
            if qubits in errors.get(operation.name, {}):
                noisy.append(errors[operation.name][qubits].to_quantumchannel(), wires)
    noisy.save_probabilities()
    return SIMULATOR.run(noisy, shots=1).result().data()["probabilities"]


def answer(device, qasm, offset_hz=None):
    circuit, target = qasm3.loads(qasm), backend(device).target
    if offset_hz is None:
        check = PassManager(InstructionDurationCheck(target=target))
        check.run(circuit)
        return {"refusal": is_isa_circuit(circuit, target), "off_grid": check.property_set["reschedule_required"]}
    pair = sorted({circuit.find_bit(q).index for instruction in circuit.data for q in instruction.qubits})
    grid = product(zip(NODES, WEIGHTS / WEIGHTS.sum()), repeat=2)
    return list(sum(u * v * with_offsets(circuit, device, pair, [offset_hz * x, offset_hz * y]) for (x, u), (y, v) in grid))


json.dump([answer(**job) for job in json.load(sys.stdin)], sys.stdout)

"""For each fake backend of qiskit-ibm-runtime, a circuit in its own gates and Aer's probabilities for it.

Prints [{name, folder, qasm, gates, probabilities}]. The noise model is built for the qubits in use alone, which is quick.
"""

import inspect
import json
import sys
from types import SimpleNamespace

import aer_oracle
import numpy as np
from qiskit import QuantumCircuit, qasm3
from qiskit.circuit import Gate
from qiskit.transpiler import Target
from qiskit_aer.noise import NoiseModel
from qiskit_ibm_runtime import fake_provider
from qiskit_ibm_runtime.fake_provider.fake_backend import FakeBackendV2


def qubits_of(target):
    """The three qubits round the first one that has two neighbours; all, on a device with fewer."""
    if target.num_qubits == 1:
        return [0]
    graph = target.build_coupling_map().graph.to_undirected(multigraph=False)
    middle = next(qubit for qubit in range(target.num_qubits) if graph.degree(qubit) > 1)
    return [middle, *sorted(graph.neighbors(middle))[:2]]


def narrowed(target, qubits):
    small = Target(num_qubits=target.num_qubits, dt=target.dt, qubit_properties=target.qubit_properties)
    for name, entries in target.items():
        kept = {on: figures for on, figures in entries.items() if on and set(on) <= set(qubits)}
        if kept:
            small.add_instruction(target.operation_from_name(name), kept, name=name)
    return small


def circuit_for(target, qubits, rng):
    """Every gate that the device offers on these qubits, twice, in a random order."""
    offered = [(name, on) for name, entries in target.items() for on in entries if isinstance(target.operation_from_name(name), Gate)]
    circuit = QuantumCircuit(max(qubits) + 1, len(qubits))
    for index in rng.permutation(2 * len(offered)):
        name, on = offered[index // 2]
        kind = target.operation_from_name(name)
        circuit.append(kind.base_class(*rng.uniform(0.1, 1.5, len(kind.params))), on)
    circuit.delay(5, qubits[0], "us")
    circuit.measure(qubits, range(len(qubits)))
    return circuit


def sample(kind):
    device = kind()
    qubits = qubits_of(device.target)
    target = narrowed(device.target, qubits)
    small = SimpleNamespace(version=2, name=device.name, target=target, dt=target.dt, operation_names=list(target.operation_names))
    model = NoiseModel.from_backend(small)
    aer_oracle.backend, aer_oracle.noise_model = (lambda _: device), (lambda _: model)
    circuit = circuit_for(target, qubits, np.random.default_rng(len(device.name)))
    return {
        "name": kind.__name__,
        "folder": str(device.dirname),
        "qasm": qasm3.dumps(circuit),
        "gates": list(circuit.count_ops()),
        "probabilities": aer_oracle.probabilities(circuit, device.name),
    }


kinds = [kind for _, kind in inspect.getmembers(fake_provider, inspect.isclass) if issubclass(kind, FakeBackendV2)]
json.dump([sample(kind) for kind in kinds if kind is not FakeBackendV2], sys.stdout)

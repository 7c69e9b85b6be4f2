"""Random and common circuits, and what Qiskit's level 3 makes of them, for bench/general-circuits.ts.

Reads {seed, random, widths, devices}: so many random circuits, and each common one at each width. The circuits take the
devices in turn. Prints a list of {name, kind, device, qasm, gates, seconds}. Qiskit compiles the circuit that it built,
with its pass manager made beforehand, and `seconds` is the lesser CPU time of two runs.
"""

import json
import sys
import time
from functools import cache
from itertools import combinations

import numpy as np
from aer_oracle import backend
from qiskit import QuantumCircuit, qasm2, synthesis
from qiskit.circuit import library
from qiskit.circuit.random import random_circuit
from qiskit.transpiler import generate_preset_pass_manager


def qaoa(width, pairs, rng):
    circuit = QuantumCircuit(width)
    circuit.h(range(width))
    for gamma, beta in rng.uniform(0.2, 1.4, (2, 2)):
        for a, b in pairs:
            circuit.rzz(gamma, a, b)
        circuit.rx(beta, range(width))
    return circuit


def toffolis(width, _rng):
    circuit = QuantumCircuit(width)
    for first in range(width - 2):
        circuit.ccx(first, first + 1, first + 2)
    return circuit


def swap_test(width, _rng):
    circuit = QuantumCircuit(width)
    half = (width - 1) // 2
    for qubit in range(1, half + 1):
        circuit.cswap(0, qubit, qubit + half)
    circuit.h(0)
    return circuit


def star(width, _rng):
    circuit = QuantumCircuit(width)
    circuit.cx(range(1, width), 0)
    circuit.h(range(width))
    return circuit


def heisenberg(width, _rng):
    circuit = QuantumCircuit(width)
    for _ in range(2):
        for a in [*range(0, width, 2), *range(1, width, 2)]:
            for turn in (circuit.rxx, circuit.ryy, circuit.rzz):
                turn(0.3, a, (a + 1) % width)
    return circuit


COMMON = {
    "Fourier transform": lambda n, _: synthesis.synth_qft_full(n),
    "ripple adder": lambda n, _: synthesis.adder_ripple_c04(max(1, n // 2 - 1), "half").decompose(["MAJ", "UMA"]),
    "carry adder": lambda n, _: synthesis.adder_ripple_v95(max(1, n // 3), "half").decompose(["Carry*", "Sum"]),
    "Fourier adder": lambda n, _: synthesis.adder_qft_d00(n // 2).decompose(["qft*"]),
    "linear layers": lambda n, _: library.efficient_su2(n, reps=3),
    "circular layers": lambda n, _: library.efficient_su2(n, reps=3, entanglement="circular"),
    "full layers": lambda n, _: library.real_amplitudes(n, reps=2, entanglement="full"),
    "feature map": lambda n, _: library.zz_feature_map(n),
    "sparse QAOA": lambda n, rng: qaoa(n, [p for p in combinations(range(n), 2) if rng.random() < 3 / n], rng),
    "dense QAOA": lambda n, rng: qaoa(n, list(combinations(range(n), 2)), rng),
    "quantum volume": lambda n, rng: library.quantum_volume(n, seed=int(rng.integers(2**30))).decompose(),
    "Toffoli chain": toffolis,
    "swap test": swap_test,
    "parity": star,
    "Heisenberg ring": heisenberg,
}


def circuits(request, rng):
    for index in range(request["random"]):
        width, depth = 2 + index % 9, int(rng.integers(3, 16))
        operands = min(width, 2 + index % 2)
        body = random_circuit(width, depth, max_operands=operands, seed=int(rng.integers(2**30)))
        yield f"random {index}, {width} qubits", "random", body
    for name, build in COMMON.items():
        for width in request["widths"]:
            body = build(width, rng)
            yield f"{name}, {body.num_qubits} qubits", "common", body.assign_parameters(rng.uniform(0, 3, body.num_parameters))


@cache
def manager(device):
    return generate_preset_pass_manager(3, backend(device), seed_transpiler=0)


def run(request):
    rng = np.random.default_rng(request["seed"])
    for index, (name, kind, body) in enumerate(circuits(request, rng)):
        # No qubit starts in |0>, since qratchet would drop the gates that it controls and Qiskit would not.
        circuit = QuantumCircuit(body.num_qubits, body.num_qubits)
        for qubit in circuit.qubits:
            circuit.u(*rng.uniform(0.3, 2.8, 3), qubit)
        circuit.compose(body, inplace=True)
        circuit.measure(circuit.qubits, circuit.clbits)
        device = request["devices"][index % len(request["devices"])]
        passes, seconds = manager(device), []
        for _ in range(2):
            start = time.process_time()
            compiled = passes.run(circuit)
            seconds.append(time.process_time() - start)
        gates = sum(len(each.qubits) == 2 for each in compiled.data)
        yield dict(name=name, kind=kind, device=device, qasm=qasm2.dumps(circuit), gates=gates, seconds=min(seconds))


json.dump(list(run(json.load(sys.stdin))), sys.stdout)

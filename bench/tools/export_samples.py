"""Writes tests/fixtures/exported.json: circuits as Cirq, pytket, PennyLane and Braket export them, each with the
probabilities that its own library gives.

    pip install cirq-core pytket pennylane amazon-braket-sdk && python export_samples.py > exported.json
"""

import json
import sys

import cirq
import numpy as np
import pennylane as qml
from braket.circuits import Circuit as BraketCircuit
from braket.circuits import Instruction
from braket.circuits.serialization import IRType
from pytket import Circuit as TketCircuit
from pytket import OpType
from pytket.qasm import circuit_to_qasm_str

WIDTH = 3
rng = np.random.default_rng(1)


def angles(count):
    return [round(float(angle), 2) for angle in rng.uniform(0.1, 1.9, count)]


def qubits(count):
    return rng.permutation(WIDTH)[:count].tolist()


def sample(name, qasm, amplitudes):
    """In these libraries qubit 0 is the highest bit of an index."""
    shares = {format(i, f"0{WIDTH}b")[::-1]: float(abs(a) ** 2) for i, a in enumerate(amplitudes)}
    return {"name": name, "qasm": qasm, "probabilities": shares}


def from_cirq(version):
    line = cirq.LineQubit.range(WIDTH)
    gates = [cirq.H, cirq.X**0.3, cirq.Y**0.7, cirq.CZ**0.2, cirq.X**-0.5, cirq.ISWAP, cirq.T**-1, cirq.CCX, cirq.I, cirq.CSWAP]
    gates += [cirq.FSimGate(0.4, 0.9), cirq.CCZ, cirq.PhasedXZGate(x_exponent=0.1, z_exponent=0.2, axis_phase_exponent=0.3), cirq.H**0.4]
    circuit = cirq.Circuit(cirq.ry(1 + i)(qubit) for i, qubit in enumerate(line))
    circuit.append(gate(*(line[i] for i in qubits(cirq.num_qubits(gate)))) for gate in gates)
    state = circuit.final_state_vector(dtype=np.complex128)
    circuit.append(cirq.measure(*line, key="result"))
    return sample(f"Cirq, OpenQASM {version}", circuit.to_qasm(precision=15, version=version), state)


def from_pytket(header, gates):
    circuit = TketCircuit(WIDTH)
    for qubit in range(WIDTH):
        circuit.Ry(0.3 + qubit / 5, qubit)
    for name, angle_count, width in (gate.split(":") for gate in gates.split()):
        circuit.add_gate(getattr(OpType, name), angles(int(angle_count)), qubits(int(width)))
    state = circuit.get_statevector()
    return sample(f"pytket, {header}", circuit_to_qasm_str(circuit.measure_all(), header=header), state)


def from_pennylane():
    names = "Hadamard Rot CNOT CRX CRY CRZ Toffoli CSWAP PhaseShift IsingXX SX U2 U3 SingleExcitation ISWAP RX".split()
    gates = [getattr(qml, name) for name in names]
    steps = [qml.RY(1 + i, i) for i in range(WIDTH)] + [gate(*angles(gate.num_params), wires=qubits(gate.num_wires)) for gate in gates]
    tape = qml.tape.QuantumScript([*steps, qml.GlobalPhase(0.3)], [qml.state()])
    return sample("PennyLane", qml.to_openqasm(tape), qml.device("default.qubit", wires=WIDTH).execute(tape))


def from_braket(name, gates, **modifiers):
    circuit = BraketCircuit()
    for qubit in range(WIDTH):
        circuit.u(qubit, *angles(3))
    for gate, angle_count, width in (gate.split(":") for gate in gates.split()):
        spare = qubits(WIDTH)
        (step,) = getattr(BraketCircuit(), gate)(*spare[: int(width)], *angles(int(angle_count))).instructions
        extra = {"control": spare[-1], **modifiers} if modifiers else {}
        circuit.add_instruction(Instruction(step.operator, step.target, **extra))
        circuit.h(spare[0])
    circuit.unitary(qubits(2), cirq.testing.random_unitary(4, random_state=1))
    return sample(f"Braket, {name}", circuit.to_ir(IRType.OPENQASM).source, circuit.to_unitary()[:, 0])


SHARED = "H:0:1 CX:0:2 Rz:1:1 SXdg:0:1 CRz:1:2 CU3:3:2 CCX:0:3 XXPhase:1:2 ZZPhase:1:2 CSWAP:0:3 CH:0:2 U2:2:1 Rx:1:1"
TKET = "V:0:1 Vdg:0:1 CV:0:2 CSXdg:0:2 ECR:0:2 ISWAP:1:2 ISWAPMax:0:2 ZZMax:0:2 YYPhase:1:2 FSim:2:2 ESWAP:1:2 TK2:3:2 BRIDGE:0:3 CS:0:2"
BRAKET = (
    "i:0:1 si:0:1 ti:0:1 v:0:1 vi:0:1 rx:1:1 rz:1:1 u:3:1 phaseshift:1:1 cnot:0:2 swap:0:2 iswap:0:2 pswap:1:2 xy:1:2 cphaseshift:1:2"
    " cphaseshift00:1:2 cphaseshift01:1:2 cphaseshift10:1:2 cv:0:2 cy:0:2 cz:0:2 ecr:0:2 xx:1:2 yy:1:2 zz:1:2 gpi:1:1 gpi2:1:1 prx:2:1 ms:3:2"
)

samples = [
    from_cirq("2.0"),
    from_cirq("3.0"),
    from_pytket("qelib1", f"{TKET} {SHARED}"),
    from_pytket("hqslib1", f"PhasedX:2:1 ZZMax:0:2 TK2:3:2 {SHARED}"),
    from_pennylane(),
    from_braket("every gate", f"{BRAKET} ccnot:0:3 cswap:0:3"),
    from_braket("controlled", BRAKET, control_state=0),
    from_braket("with powers", "rx:1:1 s:0:1 v:0:1 xx:1:2 iswap:0:2", power=-0.5),
]
json.dump(samples, sys.stdout, indent=1)

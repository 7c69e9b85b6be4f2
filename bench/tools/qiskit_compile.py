"""Compiles circuits with Qiskit's preset pass managers, for bench/compiler.ts.

Reads a list of {device, level, seed, runs, circuits}, where a circuit is OpenQASM 3 or qratchet's own JSON. Prints, for
each, the circuits as OpenQASM 3 and the least CPU seconds that one of the runs took. The pass manager is built beforehand.
"""

import json
import sys
import time

from aer_oracle import backend
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qasm3
from qiskit.transpiler import generate_preset_pass_manager


def append(circuit, operations):
    for operation in operations:
        if operation["kind"] == "measure":
            circuit.measure(operation["qubits"][0], operation["bit"])
        elif operation["kind"] == "if":
            bits = [circuit.clbits[bit] for bit in operation["bits"]]
            subject = bits[0] if len(bits) == 1 else circuit.find_bit(bits[0]).registers[0][0]
            with circuit.if_test((subject, operation["value"])) as otherwise:
                append(circuit, operation["then"])
            if operation["else"]:
                with otherwise:
                    append(circuit, operation["else"])
        else:
            method = getattr(circuit, operation.get("name", operation["kind"]))
            method(*operation.get("params", []), *operation["qubits"])


def circuit_of(source):
    if isinstance(source, str):
        return qasm3.loads(source)
    width = 1 + max(qubit for operation in source["operations"] for qubit in operation["qubits"])
    registers = [ClassicalRegister(register["size"], register["name"]) for register in source["registers"]]
    circuit = QuantumCircuit(QuantumRegister(width), *registers)
    append(circuit, source["operations"])
    return circuit


def run(job):
    manager = generate_preset_pass_manager(job["level"], backend(job["device"]), seed_transpiler=job["seed"])
    circuits = [circuit_of(source) for source in job["circuits"]]
    seconds = []
    for _ in range(job["runs"]):
        start = time.process_time()
        compiled = [manager.run(circuit) for circuit in circuits]
        seconds.append(time.process_time() - start)
    return {"seconds": min(seconds), "circuits": [qasm3.dumps(circuit) for circuit in compiled]}


json.dump([run(job) for job in json.load(sys.stdin)], sys.stdout)

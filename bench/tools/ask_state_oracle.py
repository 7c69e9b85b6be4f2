"""Puts questions to state_oracle.py, for tests/peers/.

Reads a list of {ask, qasm, device, noise, protocol}, and prints a list of answers. `ask` is "probabilities", "delivered"
or "harmful_faults". Every circuit is loaded by Qiskit, so one that it refuses is an error.
"""

import json
import sys

from qiskit import qasm3
from state_oracle import delivered, harmful_faults, probabilities


def answer(question):
    circuit = qasm3.loads(question["qasm"])
    if question["ask"] == "harmful_faults":
        return harmful_faults(circuit, question["protocol"])
    if question["ask"] == "delivered":
        return delivered(circuit, question["device"], question["noise"], question["protocol"])
    return probabilities(circuit, question["device"], question["noise"])


json.dump([answer(question) for question in json.load(sys.stdin)], sys.stdout)

"""Reads {device, texts} as JSON, and prints why IBM's client would refuse each OpenQASM 3 text: "" if it would not."""

import json
import sys

from aer_oracle import backend
from qiskit import qasm3
from qiskit_ibm_runtime.utils.utils import is_isa_circuit

asked = json.load(sys.stdin)
target = backend(asked["device"]).target
json.dump([is_isa_circuit(qasm3.loads(text), target) for text in asked["texts"]], sys.stdout)

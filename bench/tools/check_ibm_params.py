"""Validates executor jobs with IBM's own model, and prints their shots and gates as Qiskit loads them."""
import json
import sys

from ibm_quantum_schemas.executor.version_2_0 import ParamsModel

answers = []
for job in json.load(sys.stdin):
    program = ParamsModel.model_validate(job["params"]).quantum_program
    circuits = program.circuits.to_python()
    answers.append({"shots": program.shots, "gates": [dict(circuit.count_ops()) for circuit in circuits]})
json.dump(answers, sys.stdout)

"""Validates jobs with IBM's own models, and prints their shots, gates and wait between shots as Qiskit loads them."""
import json
import sys

from ibm_quantum_schemas.executor.version_2_0 import ParamsModel as ExecutorParams
from ibm_quantum_schemas.sampler.version_0_1 import ParamsModel as SamplerParams
from qiskit import qasm3
from qiskit.primitives.containers.sampler_pub import SamplerPub
from qiskit_ibm_runtime import RuntimeDecoder

answers = []
for job in json.load(sys.stdin):
    if job["program"] == "executor":
        params = ExecutorParams.model_validate(job["params"])
        circuits = params.quantum_program.circuits.to_python()
        shots = params.quantum_program.shots
        rep_delay = params.options.rep_delay
    else:
        rep_delay = SamplerParams.model_validate(job["params"]).options.execution.rep_delay
        decoded = json.loads(json.dumps(job["params"]["pubs"]), cls=RuntimeDecoder)
        pubs = [SamplerPub.coerce((qasm3.loads(text), values, count)) for text, values, count in decoded]
        assert all(pub.shape == () for pub in pubs)
        circuits = [pub.circuit for pub in pubs]
        shots = pubs[0].shots
    answers.append({"shots": shots, "gates": [dict(circuit.count_ops()) for circuit in circuits], "rep_delay": rep_delay})
json.dump(answers, sys.stdout)

"""Aer's own time for each circuit, at its best.

Reads [{device, qasm, runs}] as JSON and prints the median seconds of each. The noise is written into a circuit
that holds only the qubits in use; building it is not timed, and nor is anything outside Aer's `time_taken`.
"""

import json
import sys
from statistics import median

from aer_oracle import with_noise
from qiskit import qasm3
from qiskit_aer import AerSimulator

SIMULATOR = AerSimulator(method="density_matrix", max_parallel_threads=1, fusion_threshold=1, fusion_max_qubit=2)


def seconds(device, qasm, runs):
    noisy, _, reads = with_noise(qasm3.loads(qasm), device)
    noisy.save_probabilities([reads[bit][0] for bit in sorted(reads)])
    results = [SIMULATOR.run(noisy, shots=1).result() for _ in range(runs + 1)]
    assert all(result.success for result in results)
    return median(result.results[0].time_taken for result in results[1:])


json.dump([seconds(**job) for job in json.load(sys.stdin)], sys.stdout)

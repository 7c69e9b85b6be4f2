"""Prints what Qiskit builds for each of its fake devices, with the folder that holds IBM's raw files."""

import json
import sys
import warnings

warnings.simplefilter("ignore")

from qiskit_ibm_runtime.fake_provider import FakeProviderForBackendV2


def describe(backend):
    target = backend.target
    names = {name: name for name in ("id", "sx", "x", "rx", "reset", "measure", "cx", "cz", "ecr") if name in target}
    if "sx" not in target:
        names |= {"sx": "u2", "x": "u3", "u": "u3"}
    return {
        "name": backend.name,
        "folder": str(backend.dirname),
        # One file gives dt in seconds, which Qiskit scales as if it were in nanoseconds.
        "dt": target.dt * 1e9 if 0 < (target.dt or 0) < 1e-15 else target.dt or 0,
        "times": [[qubit.t1, qubit.t2] for qubit in target.qubit_properties],
        "figures": {
            f"{name} {','.join(map(str, qubits))}": [entry and entry.error or 0, entry and entry.duration or 0]
            for name, own in names.items()
            for qubits, entry in target[own].items()
            if qubits is not None
        },
    }


json.dump([describe(backend) for backend in FakeProviderForBackendV2().backends()], sys.stdout)

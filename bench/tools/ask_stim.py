"""Answers from Stim and from stim_oracle.py. Reads a list of jobs as JSON, and prints a list of answers.

{ask: "gates"}                                  every name that Stim knows, with the images of X and Z under each unitary
{ask: "oracle", text, uniform?, correct?}       the exact yield and logical error
{ask: "sample", text, shots, seed}              how many of Stim's shots are kept, and how many of those are wrong
"""

import json
import sys

import stim
from stim_oracle import judge


def gates():
    def images(gate):
        tableau = gate.tableau
        return [str(image(k)) for k in range(len(tableau)) for image in (tableau.x_output, tableau.z_output)]

    return [
        {"name": alias, "images": images(gate) if gate.is_unitary and not gate.takes_pauli_targets else None}
        for gate in stim.gate_data().values()
        for alias in gate.aliases
    ]


def sample(text, shots, seed):
    fired, flipped = stim.Circuit(text).compile_detector_sampler(seed=seed).sample(shots, separate_observables=True, bit_packed=True)
    kept = ~fired.any(axis=1)
    return {"kept": int(kept.sum()), "wrong": int((kept & flipped.any(axis=1)).sum())}


ANSWERS = {"gates": gates, "oracle": judge, "sample": sample}
json.dump([ANSWERS[job.pop("ask")](**job) for job in json.load(sys.stdin)], sys.stdout)

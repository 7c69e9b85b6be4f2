"""Answers from Stim and from stim_oracle.py. Reads a list of jobs as JSON, and prints a list of answers.

{ask: "gates"}                                  every name that Stim knows, with the images of X and Z under each unitary
{ask: "oracle", text, uniform?, correct?}       the exact yield and logical error
{ask: "sample", text, shots, seed}              how many of Stim's shots are kept, and how many of those are wrong
{ask: "clifft", text, shots, seed}              the same by Clifft, which keeps a shot if each detector reads 0
{ask: "zeros", text, uniform?}                  the oracle's figures by that rule, so that a detector may be random
"""

import json
import sys

import clifft
import stim
from stim_oracle import judge, parse, run, steps_of, with_uniform_noise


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


def sample_with_clifft(text, shots, seed, faults=None):
    """With `faults`, each shot has exactly that many."""
    mask = [1] * sum(name == "DETECTOR" for name, _, _ in parse(text))
    program = clifft.compile(text, postselection_mask=mask)
    if faults is None:
        result = clifft.sample_survivors(program, shots, seed=seed)
    else:
        result = clifft.sample_k_survivors(program, shots, faults, seed=seed)
    return {"kept": int(result.passed_shots), "wrong": int(result.logical_errors)}


class AllZero(dict):
    """Stands in for the signs that the oracle takes from a run without noise."""

    def setdefault(self, *_):
        return 1


def zeros(text, uniform=None):
    lines = parse(text) if uniform is None else with_uniform_noise(parse(text), uniform)
    state = run(*steps_of(lines), AllZero(), True)
    kept = state.mean()
    for reader in [wire for wire in state.shifts if wire[0] == "observable"]:
        state.check(reader, AllZero())
    return {"yield": kept, "logical_infidelity": 1 - state.mean() / kept}


ANSWERS = {"clifft": sample_with_clifft, "zeros": zeros, "gates": gates, "oracle": judge, "sample": sample}
json.dump([ANSWERS[job.pop("ask")](**job) for job in json.load(sys.stdin)], sys.stdout)

"""Samples a CSS state under uniform noise with Stim, and corrects each shot from a table.

Reads {text, p, errors, shots, seed} as JSON, and prints {kept, wrong}. The file's last detectors, and then its observables,
are the MPPs of its final check, in order. A shot is right if those read as after up to `errors` X errors and as many Z errors.
"""

import json
import sys
from itertools import combinations

import numpy as np
import stim
from stim_oracle import parse, with_uniform_noise


def sample_corrected(text, p, errors, shots, seed):
    lines = with_uniform_noise(parse(text), p)
    noisy = stim.Circuit("\n".join(f"{name}{f'({arguments[0]})' if arguments else ''} {' '.join(targets)}" for name, arguments, targets in lines))
    checks = [stim.PauliString(target) for name, _, targets in lines if name == "MPP" for target in targets]
    read = noisy.compile_detector_sampler(seed=seed).sample(shots, append_observables=True)
    kept = read[~read[:, : -len(checks)].any(axis=1), -len(checks) :]
    is_right = np.ones(len(kept), bool)
    for letter in "XZ":
        seeing = [place for place, check in enumerate(checks) if check.pauli_indices(letter) == []]
        supports = [set(checks[place].pauli_indices()) for place in seeing]
        light = (set(error) for weight in range(errors + 1) for error in combinations(set.union(*supports), weight))
        syndromes = [sum(len(error & support) % 2 << bit for bit, support in enumerate(supports)) for error in light]
        is_right &= np.isin(kept[:, seeing] @ (1 << np.arange(len(seeing))), syndromes)
    return {"kept": len(kept), "wrong": int((~is_right).sum())}


json.dump(sample_corrected(**json.load(sys.stdin)), sys.stdout)

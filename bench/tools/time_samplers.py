"""The CPU time in which Clifft or Stim gives a circuit's logical error to a relative standard error of 10%.

Reads {sampler, text, seconds} as JSON, and prints {seconds, is_extrapolated, yield, logical_infidelity, ...}. Plain sampling
needs 100 wrong shots. Compiling, tuning and a first batch are not timed. If `seconds` pass first, the time is worked out
from the rate of shots and `expected`, the chance that a shot is kept and wrong.
"""

import json
import sys
from time import process_time

import clifft
import numpy as np
import stim

WRONG_SHOTS = 100


def postselecting(text):
    return clifft.compile(text, postselection_mask=[1] * clifft.compile(text).num_detectors, normalize_syndromes=True)


def until_enough(draw, seconds, expected):
    draw(0)
    totals, start = np.zeros(3, int), process_time()
    while totals[2] < WRONG_SHOTS and process_time() - start < seconds:
        totals += draw(int(totals[0]) + 1)
    shots, kept, wrong = map(int, totals)
    taken, is_short = process_time() - start, wrong < WRONG_SHOTS
    needed = taken * WRONG_SHOTS / (expected * shots) if is_short else taken
    return {"seconds": needed, "is_extrapolated": is_short, "shots": shots, "kept": kept, "wrong": wrong}


def with_clifft(text, seconds, expected):
    program = postselecting(text)

    def seconds_with(batch_size):
        start = process_time()
        clifft.sample_survivors(program, 20_000, seed=0, batch_size=batch_size)
        return process_time() - start

    batch_size = min([1, 64, 256, 1024, 2048], key=seconds_with)

    def draw(seed):
        result = clifft.sample_survivors(program, 200_000, seed=seed, batch_size=batch_size)
        return result.total_shots, result.passed_shots, result.logical_errors

    return until_enough(draw, seconds, expected)


def with_stim(text, seconds, expected):
    sampler = stim.Circuit(text).compile_detector_sampler(seed=0)

    def draw(_):
        fired, flipped = sampler.sample(100_000, separate_observables=True, bit_packed=True)
        # Column by column is several times quicker than `any` along rows.
        kept = np.bitwise_or.reduce(list(fired.T)) == 0
        return len(kept), np.count_nonzero(kept), np.count_nonzero(flipped[:, 0][kept])

    return until_enough(draw, seconds, expected)


def with_clifft_by_faults(text, seconds, expected):
    """Clifft's importance sampling, by the number of faults. A pilot gives the time that the best split of shots would take."""
    program = postselecting(text)
    chances = np.ones(1)
    for p in program.noise_site_probabilities:
        chances = np.convolve(chances, [1 - p, p])[:8]

    def seconds_with(batch_size):
        start = process_time()
        clifft.sample_k_survivors(program, 20_000, 3, seed=0, batch_size=batch_size)
        return process_time() - start

    batch_size = min([1, 64, 256, 1024, 2048], key=seconds_with)
    total = spread = 0
    for faults in range(2, 6):
        shots, wrong, start = 0, 0, process_time()
        while process_time() - start < seconds / 4:
            wrong += clifft.sample_k_survivors(program, 200_000, faults, seed=shots + faults, batch_size=batch_size).logical_errors
            shots += 200_000
        total += chances[faults] * wrong / shots
        spread += chances[faults] * np.sqrt(wrong / shots * (process_time() - start) / shots)
    return {"seconds": WRONG_SHOTS * (spread / expected) ** 2, "is_extrapolated": True, "kept_and_wrong": total}


job = json.load(sys.stdin)
json.dump({"clifft": with_clifft, "stim": with_stim, "clifft_by_faults": with_clifft_by_faults}[job.pop("sampler")](**job), sys.stdout)

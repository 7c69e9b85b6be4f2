"""The faults of `realistic` on whole density matrices of qutrits, in which any number of qubits may leak.

Reads a list of jobs as JSON, each {device, operations, bit_count}, and prints each one's probabilities by outcome. It works
from docs/noise.md, and from the device's figures alone. Gates and measurements take no time, operations run in the order
given, and a delay holds every qubit. There is no ZZ and no frequency offset: realistic_oracle.py has those.
"""

import json
import sys
from collections import defaultdict
from functools import reduce
from itertools import product

import numpy as np

I, X, Y, Z = PAULIS = [np.eye(2), np.array([[0, 1], [1, 0]]), np.array([[0, -1j], [1j, 0]]), np.diag([1, -1])]
ONE = {"x": X, "sx": (I - 1j * X) / np.sqrt(2)}
# The gate's first qubit is the left factor.
TWO = {"cz": np.diag([1, 1, 1, -1]), "ecr": (np.kron(X, I) - np.kron(Y, X)) / np.sqrt(2)}


def jump(to, start):
    return np.outer(np.eye(3)[to], np.eye(3)[start])


def widened(matrix, leaked=1):
    return np.pad(matrix, (0, 1)) + leaked * jump(2, 2)


def apply(rho, kraus, qubits):
    """The sum of K rho K† over the operators, on these qubits. rho has a row axis and a column axis for each qutrit."""
    count, total = len(qubits), 0
    for operator in kraus:
        tensor, part = operator.reshape([3] * 2 * count), rho
        for factor, axes in ((tensor, qubits), (tensor.conj(), [rho.ndim // 2 + q for q in qubits])):
            part = np.moveaxis(np.tensordot(factor, part, (range(count, 2 * count), axes)), range(count), axes)
        total = total + part
    return total


def depolarized(rho, qubits, chance):
    mixed = reduce(lambda now, qubit: apply(now, [widened(p) / 2 for p in PAULIS], [qubit]), qubits, rho)
    return (1 - chance) * rho + chance * mixed


def leaked(rho, qubit, chance):
    stays = widened(np.sqrt(1 - chance) * I)
    return apply(rho, [stays, np.sqrt(chance) * jump(2, 0), np.sqrt(chance) * jump(2, 1)], [qubit])


def pair_gate(unitary):
    """Beside a leaked qubit, a qubit has what the gate would do to it beside a fully mixed one."""
    tensor = unitary.reshape(2, 2, 2, 2)
    kraus = [np.pad(tensor, (0, 1)).reshape(9, 9), np.kron(jump(2, 2), jump(2, 2))]
    for i, j in product(range(2), repeat=2):
        kraus.append(np.kron(jump(2, 2), widened(tensor[i, :, j, :], 0)) / np.sqrt(2))
        kraus.append(np.kron(widened(tensor[:, i, :, j], 0), jump(2, 2)) / np.sqrt(2))
    return kraus


class Run:
    def __init__(self, device, bit_count):
        self.device, self.assumed = device, device["assumed"]
        count = len(device["qubits"])
        rho = np.zeros([3] * 2 * count, complex)
        rho.flat[0] = 1
        self.states = {(0,) * bit_count: rho}
        self.fresh, self.in_use = set(range(count)), set()

    def each(self, change, holds=lambda bits: True):
        self.states = {bits: change(rho) if holds(bits) else rho for bits, rho in self.states.items()}

    def wake(self, qubits):
        for qubit in self.fresh & set(qubits):
            wrong = self.device["qubits"][qubit]["initError"]
            self.each(lambda rho: apply(rho, [np.sqrt(1 - wrong) * widened(I), np.sqrt(wrong) * widened(X)], [qubit]))
        self.fresh -= set(qubits)

    def gate(self, rho, name, qubits, params, reaches):
        if name == "rz":
            return apply(rho, [widened(np.diag([1, np.exp(1j * params[0])]))], qubits)
        if name in ONE:
            error = self.device["qubits"][qubits[0]]["gates"][name]["error"]
            return depolarized(apply(rho, [widened(ONE[name])], qubits), qubits, 2 * error)
        error = next(each["error"] for each in self.device["couplers"] if each["qubits"] == qubits)
        leakage = self.assumed["assumed_gate_leakage"]
        faulty = 5 / 4 * error * (1 + self.assumed["assumed_layer_excess"]) - 3 / 4 * leakage
        bias = self.assumed["assumed_z_bias"] if name == "cz" else 0
        chances = {pair: faulty * (1 - bias) / 15 for pair in product(range(4), repeat=2)}
        for pair in ((0, 3), (3, 0), (3, 3)):
            chances[pair] += faulty * bias / 3
        chances[0, 0] = 1 - faulty
        faults = [np.sqrt(p) * np.kron(widened(PAULIS[a]), widened(PAULIS[b])) for (a, b), p in chances.items()]
        rho = apply(apply(rho, pair_gate(TWO[name]), qubits), faults, qubits)
        rho = reduce(lambda now, qubit: leaked(now, qubit, leakage / 2), qubits, rho)
        near = {q for each in self.device["couplers"] if set(each["qubits"]) & set(qubits) for q in each["qubits"]}
        for neighbour in (near & reaches) - set(qubits):
            rho = depolarized(rho, [*qubits, neighbour], error * self.assumed["assumed_neighbour_share"])
        return rho

    def measure(self, qubit, bit, is_used_again):
        figures = self.device["qubits"][qubit]
        wrong = figures["initError"]
        published = [figures["probMeas1Prep0"], 1 - figures["probMeas0Prep1"]]
        of_zero, of_one = np.linalg.solve([[1 - wrong, wrong], [wrong, 1 - wrong]], published)
        up, down = np.array([of_zero, 1 - of_one]) * (1 + self.assumed["assumed_readout_excess"])
        leakage = self.assumed["assumed_readout_leakage"] if is_used_again else 0
        reads_one = [max(0, up - leakage) / (1 - leakage), 1 - down / (1 - leakage), 1]
        after = defaultdict(int)
        for bits, rho in self.states.items():
            rho = leaked(rho, qubit, leakage)
            for value in (0, 1):
                kraus = [np.sqrt(p if value else 1 - p) * jump(level, level) for level, p in enumerate(reads_one)]
                after[bits[:bit] + (value,) + bits[bit + 1 :]] += apply(rho, kraus, [qubit])
        self.states = after

    def wait(self, qubit, seconds):
        figures = self.device["qubits"][qubit]
        kept = np.exp(-seconds / figures["t1"])
        flip = (1 - np.exp(-seconds / figures["t2"]) / np.sqrt(kept)) / 2
        damping = [np.diag([1, np.sqrt(kept), 1]), np.sqrt(1 - kept) * jump(0, 1)]
        dephasing = [np.sqrt(1 - flip) * widened(I), np.sqrt(flip) * widened(Z)]
        self.each(lambda rho: apply(apply(rho, damping, [qubit]), dephasing, [qubit]))

    def step(self, operation, later):
        kind, qubits = operation["kind"], operation["qubits"]
        if kind == "delay":
            for qubit in set(range(len(self.device["qubits"]))) - self.fresh:
                self.wait(qubit, operation["duration"])
        elif kind == "reset":
            self.each(lambda rho: apply(rho, [jump(0, 0), jump(0, 1), jump(2, 2)], qubits))
            self.fresh |= set(qubits)
            self.in_use -= set(qubits)
        elif kind == "measure":
            self.wake(qubits)
            self.measure(qubits[0], operation["bit"], any(e["kind"] != "delay" and qubits[0] in e["qubits"] for e in later))
            self.in_use -= set(qubits)
        elif kind == "if":
            self.wake(qubits)
            self.in_use |= set(qubits)
            for inner in operation["then"]:
                self.each(
                    lambda rho: self.gate(rho, inner["name"], inner["qubits"], inner["params"], set()),
                    lambda bits: bits[operation["bits"][0]] == operation["value"],
                )
        else:
            if operation["name"] != "rz":
                self.wake(qubits)
                self.in_use |= set(qubits)
            self.each(lambda rho: self.gate(rho, operation["name"], qubits, operation["params"], self.in_use))


def answer(device, operations, bit_count):
    run = Run(device, bit_count)
    for index, operation in enumerate(operations):
        run.step(operation, operations[index + 1 :])
    size = 3 ** len(device["qubits"])
    return {"".join(map(str, bits[::-1])): rho.reshape(size, size).trace().real for bits, rho in run.states.items()}


json.dump([answer(**job) for job in json.load(sys.stdin)], sys.stdout)

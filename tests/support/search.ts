// A search's parts, set up for one recipe, and the exact judge of the circuits that it makes.
import { Random } from '../../src/common/random.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { resolveProtocol } from '../../src/config/files/protocol-files.js';
import type { Device } from '../../src/devices/device.js';
import { type FrozenCircuit, freezeFile } from '../../src/experiment/frozen-files.js';
import { simulateDelivered } from '../../src/experiment/measurement/delivered.js';
import { compileFeasible } from '../../src/experiment/preparation/compile.js';
import type { Protocol } from '../../src/experiment/protocol.js';
import { finalCheckOf } from '../../src/experiment/recipe.js';
import { MOVES } from '../../src/optimiser/anneal.js';
import { Estimator } from '../../src/optimiser/estimate/estimate.js';
import { type CircuitSearch, planSearch } from '../../src/optimiser/plan.js';
import { poseProblem } from '../../src/optimiser/problem.js';
import { AnnealingRun } from '../../src/optimiser/run.js';
import { couplingsOf, faultModelOf } from '../../src/optimiser/setting.js';
import { writeCircuit } from '../../src/optimiser/write.js';
import { defaultRecipe, protocolOf } from '../../src/protocols/index.js';
import { STEANE_ZERO, definitionFor } from './codes.js';

export const steaneZero = () => freezeFile('steane', definitionFor('zero steane'));
/** With a check that leaves no harmful single fault. */
export const VERIFIED_ZERO = freezeFile('verified.stim', {
  qasm: STEANE_ZERO.replace('CX 2 7 4 7 5 7', 'CX 2 7 3 7 6 7'),
});

/** `name` is a shipped protocol, a reference or a path in the package. */
export function setUpRecipe(name, changes) {
  const protocol = protocolOf({ protocol: resolveProtocol(name.includes('/') ? packagePath(name) : name) });
  const recipe = { ...defaultRecipe(protocol), noise_model: 'uniform', optimization_level: 1, repeats: 1, ...changes };
  const judge = (circuit) => {
    const judged = { ...recipe, circuit };
    const { compiled, noiseDevice } = compileFeasible(protocol, judged, loadDevice, 0);
    return simulateDelivered(protocol, compiled, judged, noiseDevice);
  };
  return { protocol, recipe, device: loadDevice(recipe.target_backend), judge };
}

export function setUpSearch(name, changes) {
  const { protocol, recipe, device, judge } = setUpRecipe(name, changes);
  const plan = planSearch(protocol, { recipe, minYield: 0, key: [0] }, device);
  const isLayered = device.lattice !== undefined;
  const problem = poseProblem(plan.starts[0], protocol.state, { ...plan, check: finalCheckOf(recipe) });
  const { specification, tracksResults, maxQubits } = problem;
  const contextFor = (seed) => ({
    specification,
    couplings: couplingsOf(device),
    isLayered,
    maxQubits,
    random: new Random(seed),
  });
  const textOf = (circuit) => writeCircuit({ specification, circuit }, { device, isLayered, tracksResults });

  /** After so many random moves, of which it takes each that keeps the circuit short and that `isWanted`. */
  const walk = (seed, count, isWanted = (_circuit) => true) => {
    const context = contextFor(seed);
    let circuit = problem.start;
    for (let left = count; left > 0; left--) {
      const [move] = context.random.pick(MOVES);
      const next = move(circuit, context.random.below(circuit.gates.length), context);
      if (next && next.gates.length <= problem.start.gates.length + 8 && isWanted(next)) circuit = next;
    }
    return circuit;
  };
  return {
    protocol,
    recipe,
    device,
    problem,
    estimator: new Estimator(problem, faultModelOf(recipe, device)),
    contextFor,
    textOf,
    walk,
    exact: (circuit) => judge(freezeFile('walked', { qasm: textOf(circuit) })),
  };
}

/** Every stage, with no triple left out. */
export function estimateAll(estimator, circuit) {
  estimator.start(circuit);
  estimator.addCorrelated();
  estimator.addTriples(0);
  return { ...estimator.estimate };
}

/** A whole run at once. */
export function improveCircuit(protocol: Protocol, search: CircuitSearch, device: Device): FrozenCircuit | null {
  const run = new AnnealingRun(protocol, search, device);
  while (!run.isDone) run.advance();
  return run.result();
}

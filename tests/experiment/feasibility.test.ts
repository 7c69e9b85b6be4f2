import { expect, it } from 'vitest';
import { InfeasibleError } from '../../src/common/errors.js';
import { Random } from '../../src/common/random.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { SHIPPED_DEVICES } from '../../src/devices/shipped.js';
import { compileRecipe } from '../../src/experiment/preparation/compile.js';
import { whyInfeasible, whyMalformed, whyNothingRuns } from '../../src/experiment/preparation/feasibility.js';
import type { Recipe } from '../../src/experiment/recipe.js';
import { T_422 } from '../../src/protocols/t-422/index.js';
import { line, madeUpDevice, recipeWith } from '../compile/helpers.js';

const why = (changes: Partial<Recipe>) => whyInfeasible(T_422, recipeWith(changes), loadDevice);

it('finds that nothing runs on fake_kyoto alone', () => {
  expect(SHIPPED_DEVICES.filter((name) => whyNothingRuns(T_422, loadDevice(name)))).toEqual(['fake_kyoto']);
  expect(whyNothingRuns(T_422, madeUpDevice(line(3)))).toMatch(/no 4 connected live qubits/);
});

it('needs room for the ancillas too', () => {
  const five = madeUpDevice(line(5));
  expect(whyInfeasible(T_422, recipeWith({}), () => five)).toMatch(/no 6 connected/);
  expect(whyInfeasible(T_422, recipeWith({ ancilla_strategy: 'reused_single' }), () => five)).toBeNull();
});

it('needs a reset only between two checks on one ancilla', () => {
  const reused = { ancilla_strategy: 'reused_single', target_backend: 'fake_berlin' } as const;
  expect(why(reused)).toMatch(/fake_berlin has no reset/);
  expect(why({ ...reused, target_backend: 'fake_fez', noise_backend: 'fake_berlin' })).toMatch(/berlin has no reset/);
  expect(why({ ...reused, verification: 'x_only' })).toBeNull();
});

it('looks at the noise device', () => {
  expect(why({ noise_backend: 'fake_kyoto' })).toMatch(/fake_kyoto has no 6/);
  expect(why({ noise_backend: 'fake_fez' })).toMatch(/uses ecr, but the noise device fake_fez has only cz/);
  expect(why({ noise_backend: 'fake_sherbrooke' })).toBeNull();
});

it.each([
  [[0, 1, 2, 3, 4], /names 5 qubits, but this recipe needs 6/],
  [[0, 1, 2, 3, 4, 2], /qubit 2 twice/],
  [[0, 1, 2, 3, 4, 127], /only qubits 0 to 126/],
])('calls the layout %j malformed', (initial_layout, reason) => {
  expect(whyMalformed(T_422, recipeWith({ initial_layout }), loadDevice)).toMatch(reason);
  expect(why({ initial_layout })).toMatch(reason);
});

it('ignores the unused end of a layout', () => {
  const initial_layout = [0, 1, 2, 3, 60, 120];
  expect(why({ initial_layout, verification: 'none' })).toBeNull();
  expect(whyMalformed(T_422, recipeWith({ initial_layout }), loadDevice)).toBeNull();
  expect(why({ initial_layout })).toMatch(/not connected/);
});

it('agrees with the compiler on damaged devices', () => {
  const verdicts = new Set<boolean>();
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random('damage', seed);
    const device = madeUpDevice([...line(11), [2, 8]]);
    random.pick(device.couplers).error = 1;
    random.pick(device.qubits).t2 = null;
    const recipe = recipeWith({
      verification: random.pick(['both', 'z_only', 'none']),
      layout_method: random.pick(['sabre', 'dense', 'trivial']),
      initial_layout: seed % 2 ? random.shuffled([...Array(8).keys()]).slice(2) : null,
    });
    const reason = whyInfeasible(T_422, recipe, () => device);
    verdicts.add(reason === null);
    if (reason === null) expect(compileRecipe(T_422, recipe, device, 0).dataQubits).toHaveLength(4);
    else expect(() => compileRecipe(T_422, recipe, device, 0)).toThrow(new InfeasibleError(reason));
  }
  expect(verdicts.size).toBe(2);
});

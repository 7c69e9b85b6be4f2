// node examples/library.js
import { compile, connect, evaluate, loadDevice, simulate } from 'qratchet';

const recipe = { target_backend: 'fake_fez', encoder_style: 'line', verification: 'z_only' };

// One recipe needs no server.
const { circuits, placement } = compile(recipe);
const outcomes = simulate(circuits.acceptance, loadDevice('fake_fez'), 'aer');
const accepted = Object.entries(outcomes).reduce((total, [bits, p]) => (bits.endsWith('0') ? total + p : total), 0);
console.log(`On qubits ${placement.join(', ')}, the check passes with probability ${accepted.toFixed(6)}.`);

const evaluation = evaluate(recipe);
if (evaluation.feasible) console.log(`Its acceptance rate is ${evaluation.metrics.acceptance_rate.toFixed(6)}.`);

// A campaign runs on Temporal, here with the embedded servers and a worker in this process.
const client = await connect();
try {
  const [{ winner }] = await client.result(await client.start({ configs: ['rung1'], seed: 7 }));
  console.log(`Rung 1 goes to ${winner.experiment_id}, with verification ${winner.spec.verification}.`);
} finally {
  await client.close();
}

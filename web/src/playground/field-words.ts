// What each control is called, and what it does, for someone who has not read the manual.
import { DEFAULT_RECIPE, protocolOf } from '../../../src/protocols/index.js';

const WORDS: Partial<Record<string, [label: string, help: string]>> = {
  protocol: ['State and code', 'What is to be made. A circuit of your own must make it too.'],
  circuit: ['Circuit', 'One of the protocol’s known preparations.'],
  heralded: ['Wait for the checks', 'Whether the data wait until the syndrome is known.'],
  dynamical_decoupling: ['Echo pulses', 'Pulses in long waits, which cancel slow dephasing.'],
  target_backend: ['Device', 'The circuit is compiled for its gates and couplers.'],
  noise_backend: ['Noise taken from', 'Another device’s errors, to test the circuit on.'],
  noise_model: [
    'Noise model',
    'aer has no waiting; scheduled adds it; realistic is the closest to a device. uniform and si1000 have one rate, p.',
  ],
  noise: ['Noise', 'uniform and si1000 replace the file’s own, in each layer that a TICK ends.'],
  sweep: ['Error against p', 'Judges it at six physical errors.'],
  physical_error: ['Physical error', 'The p of uniform and si1000 noise.'],
  final_check: ['Final check', 'Whether it discards states outside the code, or corrects them.'],
  assumed_init_share: ['Initial error', 'The share of 0-read-as-1 errors that are really bad starts.'],
  assumed_zz_khz: ['ZZ coupling, kHz', 'Between neighbours, where IBM publishes none.'],
  assumed_offset_khz: ['Frequency spread, kHz', 'How far a qubit’s frequency is off in a shot.'],
  assumed_layer_excess: ['Gates in a circuit', '0.5 makes two-qubit gates half as bad again as they are alone.'],
  assumed_readout_excess: ['Readout in a run', '0.5 makes misreads half as likely again as at the calibration.'],
  assumed_neighbour_share: ['Faults on a neighbour', 'Their chance, over the error of the gate that causes them.'],
  assumed_z_bias: ['Lean to Z', 'The share of a CZ’s faults that only change phases.'],
  assumed_gate_leakage: ['Leakage at a gate', 'The chance that one of its qubits leaves 0 and 1.'],
  assumed_readout_leakage: ['Leakage at a measurement', 'The same, for a qubit that is used again.'],
  optimization_level: ['Compiler effort', 'From 0, which only translates, to 3.'],
  layout_method: ['Choice of qubits', 'How the compiler places the circuit.'],
  routing_method: ['Routing', 'How it brings distant qubits together.'],
  approximation_degree: ['Exactness', 'Below 1, it may drop small rotations.'],
  initial_layout: ['Qubits to start on', 'The data first, then the ancillas.'],
  shots: ['Shots', 'For each circuit and repeat.'],
  repeats: ['Repeats', 'Passes through all the circuits.'],
  notes: ['Notes', 'They change nothing.'],
  score: ['Score', 'The one number that a search would maximise.'],
  evaluation: ['Figures from', 'Exact probabilities, or drawn shots.'],
  calibration_drift: ['Drift', '0.3 moves each repeat’s errors by about 30%.'],
  seed: ['Seed', 'Decides the draws, and the compiler’s.'],
};

/** The default protocol describes its own fields. One with no description goes by its name. */
export function wordsFor(name: string): { label: string; help: string } {
  const own = protocolOf(DEFAULT_RECIPE).fields[name];
  const [label, help] = WORDS[name] ?? [own?.label ?? name, own?.help ?? ''];
  return { label, help };
}

// `evaluate FILE`, `compile FILE` and `score` for programs.
import type { Outcomes } from '../../circuit/circuit.js';
import { mapValues } from '../../common/collections.js';
import { InputError } from '../../common/errors.js';
import { onOwnDevices, writeCircuits } from '../../config/files/circuit-folder.js';
import type { JudgedStim } from '../../experiment/stim-file/judge.js';
import { type CompileRequest, type CompiledCircuit, compileCircuit } from '../circuits/compile.js';
import { type JudgedPreparation, type PreparationRequest, judgePreparation } from '../preparations/evaluate.js';
import { type ScoreRequest, type ScoredCounts, scoreFolder } from '../preparations/score.js';
import { type StimRequest, judgeStimFile } from '../preparations/stim-file.js';

function checkText(name: string, value: unknown, example: string): void {
  if (typeof value !== 'string' || value === '') throw new InputError(`${name}: give text, such as ${example}.`);
}

/** With no device, judges a Stim file or its text by its own detectors and observables. */
export function evaluateCircuit(circuit: string, options?: Omit<StimRequest, 'circuit'>): JudgedStim;
/** Judges a preparation, given as OpenQASM or Stim, as a file or by its name in the protocol. */
export function evaluateCircuit(circuit: string, options: Omit<PreparationRequest, 'circuit'>): JudgedPreparation;
export function evaluateCircuit(
  circuit: string,
  options?: Omit<PreparationRequest, 'circuit'> | Omit<StimRequest, 'circuit'>,
): JudgedPreparation | JudgedStim {
  checkText('circuit', circuit, "'mine.qasm'");
  if (options?.device === undefined) return judgeStimFile({ ...options, circuit });
  checkText('device', options.device, "'fake_fez'");
  return judgePreparation({ ...options, circuit });
}

/** Compiles any circuit, given as OpenQASM or Stim. */
export function compileQasm(qasm: string, options: Omit<CompileRequest, 'qasm' | 'source'>): CompiledCircuit {
  checkText('qasm', qasm, "the result of readFileSync('mine.qasm', 'utf8')");
  checkText('device', options?.device, "'fake_fez'");
  return compileCircuit({ ...options, qasm, source: 'the circuit' });
}

/** Writes the circuits of `evaluateCircuit` to a folder that `score` reads. Returns the paths of the OpenQASM, by name. */
export function saveCircuits({ circuits, spec }: JudgedPreparation, folder: string): Record<string, string> {
  return writeCircuits(
    onOwnDevices(
      mapValues(circuits, ({ qasm }) => qasm),
      spec,
    ),
    folder,
  ).paths;
}

/** Metrics, with errors, from the counts of each circuit in a folder. */
export function score(
  folder: string,
  counts: Record<string, Outcomes | Outcomes[]>,
  options: Pick<ScoreRequest, 'protocol' | 'device' | 'noise' | 'bitOrder'> = {},
): ScoredCounts {
  checkText('folder', folder, "'out'");
  return scoreFolder({ ...options, folder, counts: JSON.stringify(counts ?? null), source: 'counts' });
}

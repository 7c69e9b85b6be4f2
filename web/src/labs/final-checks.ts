// A lab that judges a Stim file under both final checks, as `qratchet evaluate FILE.stim --noise uniform` does.
import { readStim } from '../../../src/circuit/stim/read.js';
import { InputError } from '../../../src/common/errors.js';
import { formatFixed, formatPercent } from '../../../src/common/format.js';
import type { FinalCheck } from '../../../src/experiment/recipe.js';
import { judgeStim } from '../../../src/experiment/stim-file/judge.js';
import { type SweepPoint, slopesOf } from '../../../src/experiment/sweep.js';
import { FAULT_RATES, RATE_KNOB, errorCurve } from './fault-rates.js';
import { checkLimit, defineLab, editor } from './lab.js';

const SOURCE = 'The circuit';
const LIMITS = { qubits: 12, steps: 150 };

interface Judged {
  name: string;
  distance: number;
  /** One smallest set of faults that gives a logical error. */
  faults: string[];
  sweep: SweepPoint[];
  /** The power of p by which the error grows, at the smallest rates. */
  power: number;
  error: number;
  yield: number;
}

function judge(stim: string, final_check: FinalCheck, rate: number): Judged {
  const { analysis, sweep } = judgeStim(stim, SOURCE, { final_check, physical_error: rate, sweep: FAULT_RATES });
  const { distance, distance_is_lower_bound, distance_faults } = analysis.faults;
  if (distance === null) throw new InputError('No faults can make this circuit err. Keep its OBSERVABLE_INCLUDE.');
  if (distance_is_lower_bound)
    throw new InputError('Its fault distance is too costly to find here. Save it for "qratchet evaluate".');
  return {
    name: final_check === 'detect' ? 'Detect' : 'Correct',
    distance,
    faults: distance_faults.map(({ pauli, where }) => `${pauli} ${where}`),
    sweep: sweep!,
    power: slopesOf(sweep!)[1]!,
    error: analysis.delivered.logical_infidelity,
    yield: analysis.delivered.yield,
  };
}

export const finalChecks = defineLab({
  title: 'One circuit, two final checks',
  knobs: { stim: editor('The circuit'), rate: RATE_KNOB },
  compute({ stim, rate }) {
    const { qubits, steps } = readStim(stim, SOURCE);
    checkLimit('qubits', qubits.length, LIMITS.qubits);
    checkLimit('operations', steps.length, LIMITS.steps);
    return { rate, detect: judge(stim, 'detect', rate), correct: judge(stim, 'correct', rate) };
  },
  facts: {
    detect_distance: ({ detect }) => detect.distance,
    detect_power: ({ detect }) => detect.power,
    detect_error: ({ detect }) => detect.error,
    detect_yield: ({ detect }) => detect.yield,
    correct_distance: ({ correct }) => correct.distance,
    correct_power: ({ correct }) => correct.power,
    correct_error: ({ correct }) => correct.error,
    correct_yield: ({ correct }) => correct.yield,
  },
  views: {
    table: ({ rate, detect, correct }) => ({
      kind: 'table',
      title: `After each noiseless final check, at p = ${rate}`,
      head: ['Figure', detect.name, correct.name],
      rows: [
        ['Fault distance', detect.distance, correct.distance],
        ['Slope at small p', formatFixed(detect.power, 2), formatFixed(correct.power, 2)],
        ['Logical error', detect.error.toExponential(2), correct.error.toExponential(2)],
        ['Yield', formatPercent(detect.yield), formatPercent(correct.yield)],
      ],
    }),
    faults: ({ detect, correct }) => ({
      kind: 'sections',
      title: 'A smallest set of faults that gives a logical error',
      caption: '"X0 X6" is one fault, with X on qubits 0 and 6. Lines are those of the file.',
      sections: [detect, correct].map(({ name, faults }) => ({ heading: name, lines: faults })),
    }),
    curve: ({ detect, correct }) => errorCurve({ [correct.name]: correct.sweep, [detect.name]: detect.sweep }),
  },
});

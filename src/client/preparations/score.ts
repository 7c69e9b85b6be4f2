// Scores the counts that a user got for a folder of circuits.
import { join } from 'node:path';
import { secondsBetweenShots } from '../../campaign/hardware/packing.js';
import { baselineOf } from '../../campaign/lead.js';
import { areSameRegisters } from '../../circuit/circuit.js';
import { splitSign } from '../../circuit/pauli.js';
import { parseQasm } from '../../circuit/qasm/parse.js';
import { mapValues } from '../../common/collections.js';
import { InputError } from '../../common/errors.js';
import { type Manifest, readManifest } from '../../config/files/circuit-folder.js';
import { parseCircuitCounts } from '../../config/files/counts/read.js';
import { loadDevice } from '../../config/files/devices.js';
import { loadProtocol } from '../../config/files/protocol-files.js';
import { readTextFile } from '../../config/files/text.js';
import { parseChoice } from '../../config/input/scalars.js';
import { readProtocol } from '../../config/recipe.js';
import { TOO_WIDE_TO_MEASURE } from '../../experiment/measurement/settings.js';
import { type BareQubit, findBestBareQubit } from '../../experiment/analysis/bare-qubit.js';
import { withCircuitReference } from '../../experiment/frozen-files.js';
import { simulateExactly } from '../../experiment/measurement/exact-run.js';
import { readoutModelOf } from '../../experiment/measurement/fidelity.js';
import {
  type WitnessVerdict,
  magicPValue,
  possibleReadouts,
  witnessVerdict,
} from '../../experiment/measurement/magic-test.js';
import { type CountsScore, forecastMeasurement, scoreCounts } from '../../experiment/measurement/score-counts.js';
import { talliesInOrder } from '../../experiment/measurement/counts-order.js';
import { acceptedIn } from '../../experiment/measurement/shot-statistics.js';
import { compileRecipe } from '../../experiment/preparation/compile.js';
import { tallyMask } from '../../experiment/preparation/compiled.js';
import { isRunAsWritten } from '../../experiment/preparation/feasibility.js';
import { readPreparation } from '../../experiment/preparation/validity.js';
import { syndromeMask } from '../../experiment/preparation/written.js';
import { allSettings } from '../../experiment/protocol.js';
import { MAX_CIRCUIT_CHARACTERS } from '../../experiment/recipe-schema.js';
import { assumedBy, withChanges } from '../../experiment/recipe.js';
import { defaultRecipe } from '../../protocols/index.js';
import { NOISE_MODELS, type NoiseModel } from '../../sim/noise.js';

export interface ScoreRequest {
  folder: string;
  /** The text of the counts, and its name in messages. */
  counts: string;
  source: string;
  /** Each stands in for what the folder's manifest says. */
  protocol?: string;
  device?: string;
  noise?: string;
  /** How the counts were saved, such as `reversed`. Without it, counts that fit far better in another order are refused. */
  bitOrder?: string;
}

export interface ScoredCounts extends CountsScore {
  protocol: string;
  device: string;
  noise_model: NoiseModel;
  /** Its value is null where the witness is. */
  witness: Omit<WitnessVerdict, 'value'> & { value: number | null };
  /** What simulation gives these circuits. */
  predicted: { acceptance_rate: number; logical_infidelity: number };
  bare_qubit: BareQubit | null;
  /** Whether the interval of the logical error lies wholly under the bare baseline of the lead, or wholly over; else null. */
  beats_bare: boolean | null;
  /** For each circuit, by simulation. Null if no number would show it. */
  shots_to_beat_bare: number | null;
  /** What those shots would cost, by their waits alone. */
  qpu_seconds_to_beat_bare: number | null;
}

function settingsOf({ folder, protocol, device, noise }: ScoreRequest): Manifest {
  const manifest = readManifest(folder);
  if (!manifest && device === undefined) {
    throw new InputError(
      `${folder} does not say what its circuits are for. Add --device and --protocol, or write it with "qratchet evaluate --out".`,
    );
  }
  const model =
    noise === undefined ? (manifest?.noise_model ?? 'realistic') : parseChoice('--noise', noise, NOISE_MODELS);
  return {
    protocol: loadProtocol(protocol ?? manifest?.protocol).name,
    device: device === undefined ? manifest!.device : loadDevice(device),
    noise_model: model,
    assumptions: manifest?.assumptions ?? {},
  };
}

export function scoreFolder(request: ScoreRequest): ScoredCounts {
  const path = join(request.folder, 'acceptance.qasm');
  const qasm = readTextFile(path, MAX_CIRCUIT_CHARACTERS);
  const { device: calibration, noise_model, assumptions, ...named } = settingsOf(request);
  const protocol = readProtocol(named);
  const spec = withChanges(
    defaultRecipe(protocol),
    withCircuitReference({ circuit: qasm, noise_model, ...assumptions }),
  );
  const device = assumedBy(spec, calibration);
  if (device.lattice)
    throw new InputError(
      `${device.name} is abstract, and gives no counts. Evaluate the circuit on the device that ran it.`,
    );
  if (!protocol.state.isSmall)
    throw new InputError(`${path}: ${TOO_WIDE_TO_MEASURE}, so there are no counts to score.`);
  if (!isRunAsWritten(readPreparation(protocol, qasm, path).written!, spec, device)) {
    throw new InputError(`${path} cannot have run on ${device.name} as it is written. Name its own device.`);
  }
  const compiled = compileRecipe(protocol, spec, device, 0);
  const { registers } = parseQasm(qasm, path);
  if (!areSameRegisters(registers, compiled.registers))
    throw new InputError(`${path}: its registers are not those that "qratchet evaluate --out" writes. Write it so.`);
  const bases = mapValues(allSettings(protocol), (operator) => splitSign(operator).pauli.replaceAll('I', 'Z'));
  const counts = parseCircuitCounts(request.counts, request.source, bases, registers);

  const exact = simulateExactly(compiled, syndromeMask(compiled.registers), device, noise_model);
  const { logical_infidelity } = protocol.state.qualityOf(exact.acceptedState);
  const bare = findBestBareQubit(protocol.state, device, noise_model);
  const baseline = bare && baselineOf(bare).infidelity;
  const readout = readoutModelOf(compiled.dataQubits, device, noise_model, compiled.frame);
  const mask = tallyMask(compiled, 0);
  const forecast = forecastMeasurement(protocol, exact, mask, readout, baseline ?? undefined);
  if (!forecast) throw new InputError(`The settings of ${protocol.name} do not reveal its fidelity.`);
  const tallies = talliesInOrder({ ...request, counts, registers }, compiled, exact.probabilities);
  const scored = scoreCounts(protocol, tallies, mask, readout, forecast.measured_error - logical_infidelity);
  const needed = forecast.shots_to_beat_bare;
  const [low, high] = scored.intervals.logical_infidelity;
  const value = scored.metrics.logical_magic_witness;
  const magic_p_value = magicPValue(
    protocol,
    acceptedIn(protocol, tallies, mask),
    possibleReadouts(compiled.dataQubits, device, compiled.frame),
  );
  const witness = witnessVerdict(protocol, {
    ...scored,
    metrics: { logical_magic_witness: value ?? 0, magic_p_value },
  });
  return {
    protocol: protocol.name,
    device: device.name,
    noise_model,
    ...scored,
    witness: value === null ? { ...witness, value, standard_errors_above: null } : witness,
    predicted: { acceptance_rate: exact.acceptedState[0], logical_infidelity },
    bare_qubit: bare,
    beats_bare: baseline !== null && (high < baseline || low > baseline) ? high < baseline : null,
    shots_to_beat_bare: needed,
    qpu_seconds_to_beat_bare: needed && Math.ceil(needed * Object.keys(bases).length * secondsBetweenShots(device)),
  };
}

// A folder of a preparation's circuits, with a manifest that says what they are for, so that `score` needs only the folder.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { mapValues } from '../../common/collections.js';
import { InfeasibleError, InputError, messageOf } from '../../common/errors.js';
import { CREDIT } from '../../common/format.js';
import { validated } from '../../common/validation.js';
import { parseFrozenDevice } from '../../devices/device-schema.js';
import type { Assumptions, Device } from '../../devices/device.js';
import { toStimTexts } from '../../experiment/export/stim-files.js';
import { definitionOf, isReference } from '../../experiment/frozen-files.js';
import { ASSUMPTION_FIELDS } from '../../experiment/recipe-schema.js';
import { type Recipe, noiseBackendOf, recipeAssumptions } from '../../experiment/recipe.js';
import { explainPreparation } from '../../picture/explain.js';
import { toSvg } from '../../picture/svg.js';
import { protocolFieldsOf, protocolOf } from '../../protocols/index.js';
import type { Delivered } from '../../sim/detector-circuit.js';
import { NOISE_MODELS, type NoiseModel } from '../../sim/noise.js';
import { withSource } from '../input/schema-reader.js';
import { readProtocol } from '../recipe.js';
import { readJson } from './calibration-files.js';
import { loadDevice } from './devices.js';
import { warnOfFile } from './warnings.js';
import { writeAtomically } from './write.js';

export const MANIFEST = 'qratchet-circuits.json';
const PICTURE = 'circuit.svg';
export const STIM_FILES = { preparation: 'preparation.stim', noisy: 'noisy.stim' };

export interface Manifest {
  /** A shipped name or a reference. */
  protocol: string;
  noise_model: NoiseModel;
  /** The calibration under which the circuits were simulated. */
  device: Device;
  /** The recipe's `assumed_*` fields. A folder of 0.2.0 has none. */
  assumptions: Partial<Assumptions>;
}

const manifestSchema = z.object({
  protocol: z.union([z.string(), z.record(z.string(), z.unknown())]),
  noise_model: z.enum(NOISE_MODELS),
  assumptions: z.object(ASSUMPTION_FIELDS).partial().default({}),
  device: z.unknown(),
});

/** A protocol as a file can hold it in place: a shipped one by its name, and another whole. */
export function protocolInPlace(name: string): string | object {
  if (!isReference(name)) return name;
  const { circuits, ...definition } = definitionOf(name);
  return { ...definition, circuits: Object.fromEntries(circuits) };
}

export function manifestText(recipe: Recipe, device: Device): string {
  const manifest = {
    protocol: protocolInPlace(protocolFieldsOf(recipe).name),
    noise_model: recipe.noise_model,
    assumptions: recipeAssumptions(recipe),
    device,
  };
  return `${JSON.stringify(manifest)}\n`;
}

/** A recipe's circuits as they were judged. */
export interface JudgedCircuits {
  /** OpenQASM, by the circuit's name. */
  texts: Record<string, string>;
  spec: Recipe;
  /** Whose noise they were simulated under. */
  device: Device;
  /** The one that they were compiled for. */
  target: Device;
}

/** For a recipe whose devices can be loaded by their names. */
export function onOwnDevices(texts: Record<string, string>, spec: Recipe): JudgedCircuits {
  return { texts, spec, device: loadDevice(noiseBackendOf(spec)), target: loadDevice(spec.target_backend) };
}

/** Null for a circuit that has no such form. The user is then told why, after `lack`. */
function unlessRefused<Result>(lack: string, make: () => Result): Result | null {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof InputError || error instanceof InfeasibleError)) throw error;
    warnOfFile(`${lack}: ${error.message}`);
    return null;
  }
}

/** The text of each file of the folder, by its name. */
export function folderFiles({ texts, spec, device, target }: JudgedCircuits): {
  files: Record<string, string>;
  twirled?: Delivered;
} {
  const picture = unlessRefused('No picture was drawn', () => explainPreparation(spec, texts.acceptance, target.name));
  const stim = unlessRefused('No Stim files were written', () =>
    toStimTexts(protocolOf(spec), spec, texts.acceptance, device, target),
  );
  const files = {
    [MANIFEST]: manifestText(spec, device),
    ...Object.fromEntries(Object.entries(texts).map(([name, text]) => [`${name}.qasm`, text])),
    ...(picture && { [PICTURE]: toSvg(picture) }),
    ...(stim && { [STIM_FILES.preparation]: stim.preparation, [STIM_FILES.noisy]: stim.noisy }),
  };
  return { files, twirled: stim?.twirled };
}

/** What a result says of a folder's Stim files, and of its picture. */
export interface WrittenStim {
  /** The path of `circuit.svg`. */
  picture?: string;
  /** The paths of `preparation` and `noisy`. */
  stim_files: Partial<typeof STIM_FILES>;
  /** What `noisy` gives under detection, where its noise is the Pauli twirl of a device's. */
  twirled?: Delivered;
}

/** Writes to `folder`, which is made if need be. `paths` are those of the OpenQASM, by the circuit's name. */
export function writeCircuits(judged: JudgedCircuits, folder: string): WrittenStim & { paths: Record<string, string> } {
  const { files, twirled } = folderFiles(judged);
  try {
    for (const name of [PICTURE, ...Object.values(STIM_FILES)]) {
      const path = join(folder, name);
      if (!existsSync(path) || readFileSync(path, 'utf8').split('\n', 1)[0].includes(CREDIT)) {
        // One of an earlier circuit must not outlast it.
        rmSync(path, { force: true });
        continue;
      }
      warnOfFile(`${path} holds something else, so it was left as it is. Remove it, or name another folder.`);
      delete files[name];
    }
    for (const [name, text] of Object.entries(files)) writeAtomically(join(folder, name), text);
  } catch (error) {
    throw new InputError(
      `--out: cannot write to "${folder}" (${messageOf(error)}). Name a folder that you may write to.`,
    );
  }
  const written = Object.entries(STIM_FILES).filter(([, name]) => name in files);
  return {
    paths: mapValues(judged.texts, (_, name) => join(folder, `${name}.qasm`)),
    stim_files: Object.fromEntries(written.map(([key, name]) => [key, join(folder, name)])),
    ...(PICTURE in files && { picture: join(folder, PICTURE) }),
    ...(twirled && STIM_FILES.noisy in files && { twirled }),
  };
}

/** Null for a folder that has none. */
export function readManifest(folder: string): Manifest | null {
  const path = join(folder, MANIFEST);
  if (!existsSync(path)) return null;
  const manifest = validated(
    manifestSchema,
    readJson(path),
    ({ text }) => new InputError(`${path}: ${text} The file has been changed: write the circuits again.`),
  );
  const { name } = withSource(path, () => readProtocol(manifest));
  return { ...manifest, protocol: name, device: parseFrozenDevice(manifest.device, `${path}: device`) };
}

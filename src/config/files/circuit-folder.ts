// A folder of a preparation's circuits, with a manifest that says what they are for, so that `score` needs only the folder.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { mapValues } from '../../common/collections.js';
import { InputError, messageOf } from '../../common/errors.js';
import { parseFrozenDevice } from '../../devices/device-schema.js';
import type { Assumptions, Device } from '../../devices/device.js';
import { definitionOf, isReference } from '../../experiment/frozen-files.js';
import { ASSUMPTION_FIELDS } from '../../experiment/recipe-schema.js';
import { type Recipe, recipeAssumptions } from '../../experiment/recipe.js';
import { protocolFieldsOf } from '../../protocols/index.js';
import { NOISE_MODELS, type NoiseModel } from '../../sim/noise.js';
import { withSource } from '../input/schema-reader.js';
import { readProtocol } from '../recipe.js';
import { readJson } from './calibration-files.js';
import { writeAtomically } from './write.js';

const MANIFEST = 'qratchet-circuits.json';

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

/** The manifest's text, by its file's name. */
export function manifestFile(recipe: Recipe, device: Device): Record<string, string> {
  const manifest = {
    protocol: protocolInPlace(protocolFieldsOf(recipe).name),
    noise_model: recipe.noise_model,
    assumptions: recipeAssumptions(recipe),
    device,
  };
  return { [MANIFEST]: `${JSON.stringify(manifest)}\n` };
}

/** Writes each circuit's text as NAME.qasm in `folder`, which is made if need be. Returns their paths, by name. */
export function writeCircuits(
  texts: Record<string, string>,
  folder: string,
  recipe: Recipe,
  device: Device,
): Record<string, string> {
  try {
    writeAtomically(join(folder, MANIFEST), manifestFile(recipe, device)[MANIFEST]);
    return mapValues(texts, (text, name) => {
      const path = join(folder, `${name}.qasm`);
      writeAtomically(path, text);
      return path;
    });
  } catch (error) {
    throw new InputError(
      `--out: cannot write to "${folder}" (${messageOf(error)}). Name a folder that you may write to.`,
    );
  }
}

/** Null for a folder that has none. */
export function readManifest(folder: string): Manifest | null {
  const path = join(folder, MANIFEST);
  if (!existsSync(path)) return null;
  const parsed = manifestSchema.safeParse(readJson(path));
  if (!parsed.success) throw new InputError(`${path} has been changed. Write the circuits again.`);
  const { name } = withSource(
    () => path,
    () => readProtocol(parsed.data),
  );
  return { ...parsed.data, protocol: name, device: parseFrozenDevice(parsed.data.device, path) };
}

// A confirmation's circuits as a folder, for a user's own client, for `score` and for `fit`.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { ConfirmationPlan } from '../../campaign/confirmation/plan.js';
import type { Measured } from '../../campaign/confirmation/result.js';
import type { Outcomes } from '../../circuit/circuit.js';
import { toQasm } from '../../circuit/qasm/write.js';
import { mapValues } from '../../common/collections.js';
import { InputError, suggest } from '../../common/errors.js';
import { hashOf } from '../../common/hash.js';
import { readJson } from '../../config/files/calibration-files.js';
import { MANIFEST, manifestText } from '../../config/files/circuit-folder.js';
import { parseCircuitCounts } from '../../config/files/counts/read.js';
import { prepareFolder, writeAtomically } from '../../config/files/write.js';
import type { Device } from '../../devices/device.js';
import { isTwirled } from '../../experiment/confirmation/chances.js';
import { compareCounts } from '../../experiment/confirmation/estimate.js';
import { mapEvents, tallyEvent } from '../../experiment/confirmation/events.js';
import type { Recipe } from '../../experiment/recipe.js';
import { AS_WRITTEN, bitOrdersOf, reordered } from '../../sim/bit-order.js';

const PLAN_FILE = 'qratchet-confirmation.json';
export const COUNTS_FILE = 'counts.json';

/** What scoring needs of a plan. */
type Key = Pick<ConfirmationPlan, 'subject' | 'predicted' | 'forecast'> &
  Pick<ConfirmationPlan['design'], 'events' | 'model'> & { bits: number; shots: Record<string, number> };

/** Only qratchet writes the key, so its hash is all that is checked. */
const planFile = z.object({ hash: z.string(), key: z.record(z.string(), z.unknown()) });

export function isConfirmationFolder(folder: string): boolean {
  return existsSync(join(folder, PLAN_FILE));
}

function readKey(folder: string): Key {
  const path = join(folder, PLAN_FILE);
  const { data } = planFile.safeParse(readJson(path));
  if (!data || data.hash !== hashOf(data.key))
    throw new InputError(`${path} has been changed. Write the circuits again.`);
  return data.key as Key;
}

/** `fit` reads every circuit of a folder, and counts were paid for. So it takes no folder that holds either. */
export function checkOutFolder(folder: string): void {
  prepareFolder(folder, '--out');
  const isOwn = isConfirmationFolder(folder);
  const other = readdirSync(folder).find((name) => name === COUNTS_FILE || (!isOwn && /\.qasm3?$/i.test(name)));
  if (other) throw new InputError(`--out ${folder}: it holds ${other}. Name a new folder.`);
}

export interface WrittenPlan {
  plan: ConfirmationPlan;
  recipe: Recipe;
  device: Device;
  /** Of each circuit: those to run, or those that ran. */
  shots: Record<string, number>;
  counts?: Record<string, Outcomes>;
}

export function writeConfirmation({ plan, recipe, device, shots, counts }: WrittenPlan, folder: string): void {
  const { subject, predicted, forecast, design } = plan;
  const { circuits, events, model } = design;
  const stale = isConfirmationFolder(folder) ? Object.keys(readKey(folder).shots) : [];
  for (const name of stale.filter((each) => /^\w+$/.test(each))) rmSync(join(folder, `${name}.qasm`), { force: true });
  const bits = Object.values(circuits)[0].registers[0].size;
  const key = JSON.parse(
    JSON.stringify({ subject, predicted, forecast, events, model, bits, shots } satisfies Key),
  ) as Key;
  writeAtomically(join(folder, PLAN_FILE), `${JSON.stringify({ hash: hashOf(key), key })}\n`);
  writeAtomically(join(folder, MANIFEST), manifestText(recipe, device));
  for (const [name, circuit] of Object.entries(circuits))
    writeAtomically(
      join(folder, `${name}.qasm`),
      toQasm({ ...circuit, notes: [`qratchet: ${shots[name]} shots, as written, with no optimisation`] }),
    );
  if (!counts) return;
  writeAtomically(join(folder, COUNTS_FILE), `${JSON.stringify(counts)}\n`);
  // `fit` is slow for all the circuits, and finds the counts of a few beside them. It cannot take the wide ones.
  for (const name in counts)
    if (!isTwirled(circuits[name])) writeAtomically(join(folder, `${name}.json`), `${JSON.stringify(counts[name])}\n`);
}

/** The counts are looked at once, so they get the whole 95%. `source` names them in messages. */
export function scoreConfirmation(folder: string, text: string, source: string, bitOrder = AS_WRITTEN): Measured {
  const { subject, predicted, forecast, events, model, bits, shots } = readKey(folder);
  const registers = [{ name: 'c', size: bits }];
  const orders = bitOrdersOf(registers);
  const order = orders.find(({ name }) => name === bitOrder);
  if (!order)
    throw new InputError(
      `--bit-order: these circuits have no order "${bitOrder}". ${suggest(
        bitOrder,
        orders.map(({ name }) => name),
      )}`,
    );
  const given = parseCircuitCounts(
    text,
    source,
    mapValues(shots, (_, name) => name),
    registers,
  );
  const counts = mapValues(given, (outcomes) => reordered(outcomes, order.places));
  // All zeros reads the same in any order, but the bare circuits leave their highest bits unmeasured.
  const unmeasured = bits - events.bare.flatMap(({ idle }) => idle.bits).length;
  const stray = Object.keys(counts.bare).find(
    (outcome) => counts.bare[outcome] > 0 && outcome.slice(0, Math.max(0, unmeasured)).includes('1'),
  );
  if (stray)
    throw new InputError(
      `${source}: bare has ${stray}, with a 1 in a bit that it never measures. If bit 0 was saved leftmost, add --bit-order reversed.`,
    );
  const tallies = mapEvents(events, (event) => tallyEvent(event, counts));
  if (tallies.reference.hits === 0)
    throw new InputError(
      `${source}: no shot of the reference circuits is all zeros, where simulation expects ${Math.round(100 * model.chances.reference)}%. Check that these are the folder's counts.`,
    );
  return {
    ...subject,
    simulated: false,
    ...compareCounts(model, tallies),
    predicted,
    forecast,
    qpu_seconds: null,
    job_ids: [],
  };
}

// A placed circuit under the calibration of the day, and another placement where that has cost it its lead.
import { deadPartsIn, whyNotNative } from '../../circuit/calibration.js';
import { flattenBranches } from '../../circuit/circuit.js';
import { toQasm } from '../../circuit/qasm/write.js';
import { mapValues } from '../../common/collections.js';
import { InfeasibleError } from '../../common/errors.js';
import { formatNumber, listedWithAnd } from '../../common/format.js';
import { type Device, findCoupler } from '../../devices/device.js';
import { findBestBareQubit } from '../../experiment/analysis/bare-qubit.js';
import { findBestWait } from '../../experiment/analysis/heralded.js';
import { compileRecipe } from '../../experiment/preparation/compile.js';
import { type CompiledPreparation, circuitsOf } from '../../experiment/preparation/compiled.js';
import { isRunAsWritten, whyInfeasible } from '../../experiment/preparation/feasibility.js';
import { preparationOf } from '../../experiment/preparation/preparation-of.js';
import type { WrittenCircuit } from '../../experiment/preparation/written.js';
import { type Recipe, assumedBy } from '../../experiment/recipe.js';
import { protocolOf } from '../../protocols/index.js';

export type JudgedLead = ReturnType<typeof findBestWait> & {
  bare_infidelity: number | null;
  /** As `analysis.lead`. */
  lead: number | null;
};

export function judgeLead(recipe: Recipe, compiled: CompiledPreparation, target: Device): JudgedLead {
  const protocol = protocolOf(recipe);
  const noiseDevice = assumedBy(recipe, target);
  const heralded = findBestWait(protocol, compiled, recipe, { target, noiseDevice });
  const bare = findBestBareQubit(protocol.state, noiseDevice, recipe.noise_model)?.checked_infidelity ?? null;
  const error = heralded.logical_infidelity;
  return { ...heralded, bare_infidelity: bare, lead: bare !== null && error > 0 ? bare / error : null };
}

/** The recipe's circuit, if it is one that `device` runs on the qubits that it names. */
export function placedOn(recipe: Recipe, device: Device): WrittenCircuit | undefined {
  const { written } = preparationOf(protocolOf(recipe), recipe);
  return written && isRunAsWritten(written, recipe, device) ? written : undefined;
}

/** Why a circuit that was placed under `earlier` cannot stay on its qubits `today`, as a clause; or null. */
export function whyMoved(recipe: Recipe, earlier: Device, today: Device): string | null {
  const written = placedOn(recipe, earlier);
  if (!written || placedOn(recipe, today)) return null;
  const lacking = whyNotNative(written.body, today);
  const dead = lacking === null ? deadPartsIn(written.body, today) : [];
  const reason = lacking ?? (dead.length > 0 ? `it uses dead parts of ${today.name}: ${listedWithAnd(dead)}` : null);
  return reason ?? `${today.name} lacks one of its operations`;
}

/** Null unless a placed circuit beat bare qubits under `earlier`, and does not with `lead`, which is today's. */
export function whyLeadIsLost(recipe: Recipe, earlier: Device, today: Device, lead: number | null): string | null {
  if (lead === null || lead > 1 || !placedOn(recipe, earlier)) return null;
  const before = judgeLead(recipe, compileRecipe(protocolOf(recipe), recipe, earlier, 0), earlier).lead;
  if (before === null || before <= 1) return null;
  return `its lead over bare qubits was ${formatNumber(before, 2)} on ${earlier.name}, and is ${formatNumber(lead, 2)} on ${today.name} as calibrated at ${today.calibratedAt}`;
}

export interface NewPlacement {
  /** Where the data and then the ancillas start. */
  qubits: number[];
  lead: number | null;
  /** OpenQASM, by the circuit's name. */
  circuits: Record<string, string>;
}

/** A circuit that can run as written is never compiled, so the worst of its couplers is ruled out. */
function withoutWorstCoupler({ body }: WrittenCircuit, device: Device): Device {
  const [worst] = flattenBranches(body)
    .flatMap((each) =>
      each.kind === 'gate' && each.qubits.length === 2
        ? [findCoupler(device, each.name, each.qubits[0], each.qubits[1])!]
        : [],
    )
    .sort((a, b) => b.error - a.error);
  const couplers = device.couplers.map((each) =>
    worst?.qubits.every((qubit) => each.qubits.includes(qubit)) ? { ...each, operational: false } : each,
  );
  return { ...device, couplers };
}

/** Null if the device has no room for it. */
export function placeAgain(recipe: Recipe, today: Device, seed: number): NewPlacement | null {
  const protocol = protocolOf(recipe);
  const written = placedOn(recipe, today);
  const device = written ? withoutWorstCoupler(written, today) : today;
  if (whyInfeasible(protocol, recipe, () => device) !== null) return null;
  try {
    const compiled = compileRecipe(protocol, { ...recipe, optimization_level: 2 }, device, seed);
    const { lead } = judgeLead(recipe, compiled, today);
    return {
      qubits: compiled.placement,
      lead,
      circuits: mapValues(circuitsOf(compiled), (circuit) => toQasm(circuit)),
    };
  } catch (error) {
    if (error instanceof InfeasibleError) return null;
    throw error;
  }
}

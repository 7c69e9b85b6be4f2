// What a client does around a discovery: it reads the user's files before, and writes the winner's circuits after.
import { type DiscoveryRequest, designsOf } from '../campaign/discovery.js';
import { type RecordedTrial, type RungResult, type Winner, winnerOf } from '../campaign/rung.js';
import { InputError } from '../common/errors.js';
import { loadProtocol, resolveCircuit } from '../config/files/protocol-files.js';
import { withSource } from '../config/input/schema-reader.js';
import {
  type ProtocolDefinition,
  type Synthesis,
  freezeFile,
  isFoundCircuit,
  synthesisOf,
} from '../experiment/frozen-files.js';
import { protocolOf } from '../protocols/index.js';
import { type Ancestor, descentOf } from '../ratchet/descent.js';
import { type ScoredTrial, isEligible, isScored } from '../ratchet/trial.js';
import type { Queryable } from '../store/database.js';
import { findRung, readTrials } from '../store/queries.js';
import { protocolOfStimFile } from './preparations/stim-protocol.js';
import { type WrittenCircuits, writeScoredCircuits } from './export-winner.js';

/** Here the protocol and the circuit may be files. `data` is as `--data` takes it. */
export type DiscoveryFiles = Pick<DiscoveryRequest, 'protocol' | 'circuit'> & { data?: string };

/** With references for the files. `derived` is the protocol that a Stim file's final check gave, where none was named. */
export function readDiscoveryFiles({
  protocol,
  circuit,
  data,
}: DiscoveryFiles): DiscoveryFiles & { derived?: ProtocolDefinition } {
  if (data !== undefined && circuit === undefined) throw new InputError('--data goes with --circuit.');
  const derived = protocol === undefined && circuit !== undefined ? protocolOfStimFile(circuit) : undefined;
  const given = derived ? freezeFile(derived.name, derived) : protocol;
  const read = loadProtocol(given);
  return {
    protocol: given === undefined ? undefined : read.name,
    circuit: withSource('--circuit', () => circuit && resolveCircuit(read, circuit, { data })),
    derived,
  };
}

export type RecipeResult = Omit<Winner, 'analysis'>;

export type FinishedRung = RungResult & { campaign: string; lesson_path: string };

export interface Discovery extends FinishedRung, WrittenCircuits {
  device: string;
  /** The best of the circuits that were given and could win, as the compiler placed it. Null among generated designs. */
  best_given: RecipeResult | null;
  descent: Ancestor[];
  /** How the starts were built, where the search had only the protocol. */
  synthesis: Synthesis | null;
  /** Among generated designs, rung 1's starting recipe with the same pins. Null, with the reason, where it cannot run. */
  original: RecipeResult | null;
  original_infeasible_reason: string | null;
  /** Among generated designs, the best recipe for each choice of checks that was tried. */
  best_by_verification: Record<string, RecipeResult>;
}

function recipeResult(trial: ScoredTrial): RecipeResult {
  const { analysis, ...result } = winnerOf(trial, null);
  return result;
}

function bestByChecks(trials: readonly RecordedTrial[], winner: Winner): Record<string, RecipeResult> {
  const protocol = protocolOf(winner.spec);
  const { checkField } = designsOf(protocol);
  const isWinner = (trial: RecordedTrial): number => Number(trial.experiment_id === winner.experiment_id);
  const ranked = trials.filter(isEligible).sort((a, b) => isWinner(b) - isWinner(a) || b.cheap.score - a.cheap.score);
  return Object.fromEntries(
    protocol.fields[checkField].values.flatMap((value) => {
      const best = ranked.find(({ spec }) => spec[checkField] === value);
      return best ? [[value, recipeResult(best)]] : [];
    }),
  );
}

/** Writes the winner's circuits as they were judged, from the campaign's record, and sums the campaign up. */
export async function finishDiscovery(database: Queryable, rung: FinishedRung, folder: string): Promise<Discovery> {
  const trials = (await readTrials(database, rung.campaign)).filter((trial) => trial.rung === rung.rung);
  const winner = trials.find(({ experiment_id }) => experiment_id === rung.winner.experiment_id)!;
  const { plan } = (await findRung(database, rung.campaign, rung.rung))!;
  const isOfDesigns = plan.config.search_space.strategy !== 'circuits' && protocolOf(winner.spec).designs !== undefined;
  const [first] = trials;
  const bestGiven = trials
    .filter(isEligible)
    .filter(({ spec }) => !isOfDesigns && !isFoundCircuit(spec.circuit))
    .sort((a, b) => b.cheap.score - a.cheap.score)
    .at(0);
  return {
    device: winner.spec.target_backend,
    ...rung,
    best_given: bestGiven ? recipeResult(bestGiven) : null,
    descent: descentOf(winner.spec.circuit ?? null, trials),
    synthesis: synthesisOf(bestGiven?.spec.circuit) ?? null,
    original: isOfDesigns && isScored(first) ? recipeResult(first) : null,
    original_infeasible_reason: isOfDesigns ? first.infeasible_reason : null,
    best_by_verification: isOfDesigns ? bestByChecks(trials, rung.winner) : {},
    ...(await writeScoredCircuits(database, plan, winner, folder)),
  };
}

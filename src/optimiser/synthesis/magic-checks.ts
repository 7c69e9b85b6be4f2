// A magic state that a transversal Clifford gate checks. Rounds of checks are added until no single fault is harmful,
// and then checks and flags are dropped or changed while that holds.
import type { Gate } from '../../circuit/circuit.js';
import type { Random } from '../../common/random.js';
import type { EncodedState } from '../../experiment/code/encoded-state.js';
import type { FinalCheck } from '../../experiment/code/final-check.js';
import { type Check, type Design, dealTerms, pauliCheck } from './design.js';
import { drawEncoder, drawGenerators } from './encoder.js';
import { FaultCount, ranked, sizeOf } from './fault-count.js';
import { HarmfulErrors } from './harmful-errors.js';
import { drawNearestStates } from './nearest-states.js';
import { generatorsOf, withSign } from './operators.js';
import type { TransversalClifford } from './transversal-clifford.js';
import { drawVerified } from './verification.js';

/** Sequences of checks, the shortest first. G measures the gate, and S every generator of the stabilizers. */
const SEQUENCES = ['G', 'GG', 'SG', 'GSG', 'SGSG', 'SGSGS'];

/** Where pairs of faults are to be caught too, it starts from one of these. */
const THOROUGH_SEQUENCES = ['SGG', 'SGSG', 'SGSGS'];

/** Encoders that are tried with each sequence, and the number from which each is the smallest. */
const ENCODERS = 12;
const ENCODER_DRAWS = 6;

/** In the unit of `FaultCount.work`, for each stage: to find a tolerant design, and to improve one. */
const WORK = 1.5e9;

/** What drawing a design and measuring its size take. */
const WORK_OF_A_TRY = 1e6;

/** Random changes that follow each pruning. */
const CHANGES = 30;

/** What makes the state but for checks, and the measurements that check it. */
interface Plan {
  drawStart(): Design;
  gates: Check[];
}

export class MagicChecks {
  private work = 0;
  private readonly width: number;

  /** No single fault may be harmful under `strictest`. Pairs are counted under `finalCheck`. */
  constructor(
    private readonly state: EncodedState,
    private readonly strictest: FinalCheck,
    private readonly finalCheck: FinalCheck,
    private readonly random: Random,
    private readonly effort: number,
  ) {
    this.width = state.code.dataQubits.length;
  }

  /** The design with the least error from pairs of faults, and the smallest. None if these gates do not suffice. */
  designsWith(gates: readonly TransversalClifford[]): Design[] {
    const plans = this.plansFor(gates).flatMap((plan, _, all) => {
      const design = this.firstTolerant(plan, SEQUENCES, 2, WORK / all.length);
      return design ? [{ plan, design }] : [];
    });
    if (plans.length === 0) return [];
    const runs = Math.ceil(this.effort);
    const share = ((this.effort / runs) * WORK) / plans.length;
    const sizeIfTolerant = (design: Design, limit: number): number => {
      const size = sizeOf(design, this.width);
      return size <= limit && this.isTolerant(design) ? size : Infinity;
    };
    const small: Design[] = [];
    const thorough: Design[] = [];
    for (let run = 0; run < runs; run++) {
      for (const { plan, design } of plans) {
        small.push(this.improved(design, plan, sizeIfTolerant, share));
        const ancillas = Math.max(2, Math.ceil(plan.gates[0].ancillas.flat().length / 2));
        const start = this.firstTolerant(plan, THOROUGH_SEQUENCES, ancillas, share);
        if (start) thorough.push(this.improved(start, plan, (each, limit) => this.costOf(each, limit), 2 * share));
      }
    }
    const [best] = ranked([...small, ...thorough], (design) => this.costOf(design));
    const [smallest] = ranked(small, (design) => sizeOf(design, this.width));
    return [...new Set([best, smallest])];
  }

  /** Infinity for a design that is not tolerant, or costs over `limit`. */
  private costOf(design: Design, limit = Infinity): number {
    if (!this.isTolerant(design)) return Infinity;
    const count = new FaultCount(this.state, design, this.finalCheck);
    const cost = count.costWithin(limit, WORK);
    this.work += count.work;
    return cost;
  }

  private isTolerant(design: Design): boolean {
    const count = new FaultCount(this.state, design, this.strictest);
    const isTolerant = count.isTolerant();
    this.work += count.work;
    return isTolerant;
  }

  /** The magic is either put in by the encoder, or made by the first measurement from a verified stabilizer state. */
  private plansFor(gates: readonly TransversalClifford[]): Plan[] {
    const { state, random } = this;
    const makesState = (encoder: Gate[], check: Check): boolean =>
      new FaultCount(state, { encoder, checks: [check] }, 'detect').yield > 0;
    const smallest = (draw: () => Design) => (): Design =>
      ranked(Array.from({ length: ENCODER_DRAWS }, draw), (design) => sizeOf(design, this.width))[0];
    const checks = gates.flatMap(({ terms, rotations }) =>
      [false, true]
        .map((isNegative): Check => ({ ancillas: [terms], rotations, isNegative }))
        .filter((check) => makesState(drawEncoder(state, random), check)),
    );
    const injecting = smallest(() => ({ encoder: drawEncoder(state, random), checks: [] }));
    const nearest = drawNearestStates(state, random).sort(
      (a, b) => Number(generatorsOf(b).isCss) - Number(generatorsOf(a).isCss),
    );
    const projecting = checks.flatMap((check): Plan[] => {
      const input = nearest.find((each) => makesState(drawEncoder(each, random), check));
      if (!input) return [];
      const harmful = new HarmfulErrors(input, true);
      return [{ drawStart: smallest(() => drawVerified(input, harmful, random)), gates: [check] }];
    });
    return [...(checks.length > 0 ? [{ drawStart: injecting, gates: checks }] : []), ...projecting.slice(0, 1)];
  }

  private stabilizerChecks(): Check[] {
    return drawGenerators(this.state, this.random).map((each) => pauliCheck(withSign(this.state, each), 2));
  }

  private withAncillas(check: Check, count: number): Check {
    return { ...check, ancillas: dealTerms(this.random.shuffled(check.ancillas.flat()), count) };
  }

  private firstTolerant(plan: Plan, sequences: readonly string[], ancillas: number, work: number): Design | undefined {
    const stopAt = this.work + work;
    for (let draw = 0; draw < ENCODERS && (draw === 0 || this.work < stopAt); draw++) {
      const start = plan.drawStart();
      for (const sequence of sequences) {
        const added = [...sequence].flatMap((letter) =>
          letter === 'S' ? this.stabilizerChecks() : plan.gates.map((check) => this.withAncillas(check, ancillas)),
        );
        const design = { ...start, checks: [...start.checks, ...added] };
        if (this.isTolerant(design)) return design;
      }
    }
    return undefined;
  }

  /** One random change: of the encoder, or of a check's place, stabilizer, flags or order of gates. */
  private changed(design: Design, plan: Plan): Design {
    const { random } = this;
    const { checks } = design;
    const place = random.below(checks.length);
    const check = checks[place];
    const withCheck = (other: Check, ancillas = check.ancillas.length): Design => ({
      ...design,
      checks: checks.with(place, this.withAncillas(other, ancillas)),
    });
    return random.pick([
      (): Design => ({ ...design, encoder: plan.drawStart().encoder }),
      (): Design => ({
        ...design,
        checks: checks.toSpliced(place, 1).toSpliced(random.below(checks.length), 0, check),
      }),
      (): Design => withCheck(check.rotations ? check : random.pick([check, ...this.stabilizerChecks()])),
      (): Design => withCheck(check, check.ancillas.length + 1),
      (): Design => withCheck(check),
    ])();
  }

  /** `costOf` may give Infinity for anything over its limit. */
  private improved(start: Design, plan: Plan, costOf: (design: Design, limit: number) => number, work: number): Design {
    const stopAt = this.work + work;
    let best = start;
    let cost = costOf(best, Infinity);
    const tryOut = (design: Design): void => {
      this.work += WORK_OF_A_TRY;
      const own = this.work < stopAt ? costOf(design, cost) : Infinity;
      if (own > cost || own === Infinity) return;
      best = design;
      cost = own;
    };
    while (this.work < stopAt) {
      for (const check of this.random.shuffled(best.checks))
        if (best.checks.length > 1) tryOut({ ...best, checks: best.checks.filter((each) => each !== check) });
      for (const [place, check] of best.checks.entries()) {
        if (check.ancillas.length > 1)
          tryOut({ ...best, checks: best.checks.with(place, this.withAncillas(check, check.ancillas.length - 1)) });
      }
      for (let change = 0; change < CHANGES && this.work < stopAt; change++) tryOut(this.changed(best, plan));
    }
    return best;
  }
}

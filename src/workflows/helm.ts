// A running job as people see and steer it: its messages, its details in the UI and its search attributes.
import { ApplicationFailure, condition, currentUpdateInfo, setCurrentDetails } from '@temporalio/workflow';
import { setHandler, upsertSearchAttributes, workflowInfo } from '@temporalio/workflow';
import { type HardwareStanding, NO_HARDWARE, describeRequest } from '../campaign/hardware.js';
import type { Job, JobType } from '../campaign/job.js';
import type { Proposal, ProposalReceipt } from '../campaign/proposal.js';
import { SEARCH_ATTRIBUTES } from '../campaign/search-attributes.js';
import { NO_STANDING, type Standing, type Status } from '../campaign/status.js';
import { messageOf } from '../common/errors.js';
import { SHIPPED_DEVICES } from '../devices/shipped.js';
import { rounded } from '../ratchet/wording.js';
import { listenForApproval } from './hardware/approval.js';
import {
  type Wishes,
  pauseSignal,
  proposeUpdate,
  resumeSignal,
  statusQuery,
  steerSignal,
  stopSignal,
} from './messages.js';

const MAX_PENDING_PROPOSALS = 100;
/** Temporal forgets update ids at continue-as-new, so the latest receipts are carried along. */
const RECEIPTS_KEPT = 100;

export interface HelmState extends Wishes {
  receipts: [updateId: string, receipt: ProposalReceipt][];
  hardware?: HardwareStanding;
}

export class Helm {
  readonly state: HelmState;
  /** Counts changes of wish, so that a ratchet knows when to pass them on. */
  changes = 0;
  private job: Job | null = null;
  private standing = NO_STANDING;
  private ended = false;
  private attributes = '';

  constructor(
    private readonly type: JobType,
    carried?: Wishes | HelmState,
  ) {
    this.state = { paused: false, stopping: false, proposals: [], proposed: 0, receipts: [], ...carried };
    setHandler(statusQuery, () => this.status(), { description: 'The rung, step and incumbent' });
    listenForApproval(
      () => this.status().awaiting_approval,
      (approved) => this.change({ approved }),
    );
  }

  /** For a job with no steps, whose only wait is for approval. */
  listenForStop(): void {
    setHandler(stopSignal, () => this.change({ stopping: true }), { description: 'Send nothing that awaits approval' });
  }

  /** Takes the signals and updates by which a search is steered. */
  listen(): this {
    const wish = (change: Partial<Wishes>) => (): void => this.change(change);
    setHandler(pauseSignal, wish({ paused: true }), { description: 'Hold before the next step' });
    setHandler(resumeSignal, wish({ paused: false }), { description: 'Go on after a pause' });
    setHandler(stopSignal, wish({ stopping: true }), { description: 'Finish the step, write the lesson and end' });
    setHandler(proposeUpdate, (value) => this.accept(value), {
      description: 'Add a challenger to the next step, such as {"set": {"verification": "z_only"}, "by": "ada"}',
      validator: (value) => this.validate(value),
    });
    if (workflowInfo().parent) {
      setHandler(steerSignal, (wishes) => this.obey(wishes), { description: 'Sent by the ratchet; not for people' });
    }
    return this;
  }

  get wishes(): Wishes {
    const { receipts, hardware, ...wishes } = this.state;
    return wishes;
  }

  /** The number of the last proposal that a step has taken. */
  get taken(): number {
    return this.state.proposed - this.state.proposals.length;
  }

  takeProposals(upTo = Infinity): Proposal[] {
    return this.state.proposals.splice(0, Math.max(0, upTo - this.taken));
  }

  whilePaused(): Promise<void> {
    return condition(() => !this.state.paused || this.state.stopping);
  }

  show(job: Job, standing: Standing = this.standing): void {
    this.job = job;
    this.standing = standing;
    this.describe();
    const { rung, incumbent } = standing;
    const attributes = JSON.stringify([rung, incumbent?.score]);
    if (!job.searchable || attributes === this.attributes) return;
    this.attributes = attributes;
    upsertSearchAttributes([
      { key: SEARCH_ATTRIBUTES.campaign, value: job.campaign },
      ...(rung === null ? [] : [{ key: SEARCH_ATTRIBUTES.rung, value: rung }]),
      ...(incumbent ? [{ key: SEARCH_ATTRIBUTES.bestScore, value: incumbent.score }] : []),
    ]);
  }

  showHardware(changes: Partial<HardwareStanding>): void {
    this.state.hardware = { ...NO_HARDWARE, ...this.state.hardware, ...changes };
    this.describe();
  }

  /** From here on no proposal is accepted. */
  end(): void {
    this.ended = true;
    this.describe();
  }

  private status(): Status {
    const { paused, stopping, proposals, approved, hardware = NO_HARDWARE } = this.state;
    const isAnswered = stopping || hardware.awaiting_approval?.batch === approved;
    const open = stopping ? 'stopping' : paused ? 'paused' : 'running';
    const state = this.ended ? (stopping ? 'stopped' : 'completed') : open;
    return {
      campaign: this.job?.campaign ?? workflowInfo().workflowId,
      type: this.type,
      state,
      paused: state === 'paused',
      rungs: this.job?.configs.map(({ rung }) => rung) ?? [],
      ...this.standing,
      pending_proposals: proposals.length,
      awaiting_approval: isAnswered ? null : hardware.awaiting_approval,
      hardware_usage: hardware.hardware_usage,
    };
  }

  private describe(): void {
    const { state, rung, step, step_budget, experiment_count, incumbent, awaiting_approval } = this.status();
    const lines = [`**State:** ${state}`];
    if (awaiting_approval) lines.push(`**Awaiting the \`approve\` update** for ${describeRequest(awaiting_approval)}`);
    if (incumbent) {
      lines.push(
        `**Rung ${rung}:** step ${step} of ${step_budget}, ${experiment_count} experiments`,
        `**Incumbent:** ${incumbent.experiment_id}, score ${rounded(incumbent.score)}`,
        // Indented, so that Markdown shows a recipe's notes as text.
        JSON.stringify(incumbent.spec, null, 2).replace(/^/gm, '    '),
      );
    }
    setCurrentDetails(lines.join('\n\n'));
  }

  private change(wishes: Partial<Wishes>): void {
    Object.assign(this.state, wishes);
    this.changes++;
    this.describe();
  }

  private obey(wishes?: Wishes): void {
    if (!wishes?.proposals) return;
    const { paused, stopping, proposals, proposed, approved } = wishes;
    const fresh = proposals.filter(({ number }) => number > this.state.proposed);
    const all = [...this.state.proposals, ...fresh];
    this.change({ paused, stopping: stopping || this.state.stopping, proposals: all, proposed, approved });
  }

  private read(value: unknown): Proposal {
    // Each workflow runs its modules afresh, and zod's take longer than a step, so they wait for the first proposal.
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- a validator cannot await an import
    const { parseProposal } = require('../campaign/proposal.js') as typeof import('../campaign/proposal.js');
    try {
      return parseProposal(value, this.job ? Object.keys(this.job.calibrations) : SHIPPED_DEVICES);
    } catch (error) {
      throw ApplicationFailure.nonRetryable(messageOf(error), 'InputError');
    }
  }

  private validate(value: unknown): void {
    const refuse = (reason: string): never => {
      throw ApplicationFailure.nonRetryable(reason, 'InputError');
    };
    const { parent } = workflowInfo();
    if (parent) refuse(`Send proposals to the ratchet, "${parent.workflowId}".`);
    if (this.ended || this.state.stopping) refuse('The campaign is ending, so it takes no more steps.');
    if (this.state.proposals.length >= MAX_PENDING_PROPOSALS)
      refuse(`${MAX_PENDING_PROPOSALS} proposals wait already.`);
    this.read(value);
  }

  private accept(value: unknown): ProposalReceipt {
    const updateId = currentUpdateInfo()!.id;
    const earlier = this.state.receipts.find(([id]) => id === updateId);
    if (earlier) return earlier[1];
    const proposal = { ...this.read(value), number: this.state.proposed + 1 };
    const receipt = { accepted: true, number: proposal.number, changes: proposal.changes } as const;
    this.state.receipts = [...this.state.receipts.slice(1 - RECEIPTS_KEPT), [updateId, receipt]];
    this.change({ proposals: [...this.state.proposals, proposal], proposed: proposal.number });
    return receipt;
  }
}

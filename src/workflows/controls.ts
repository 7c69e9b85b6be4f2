// A running execution as people see and steer it: its messages, its details in the UI and its search attributes.
import {
  ApplicationFailure,
  condition,
  currentUpdateInfo,
  patched,
  setCurrentDetails,
  setHandler,
  upsertSearchAttributes,
  workflowInfo,
} from '@temporalio/workflow';
import type { Execution, ExecutionType } from '../campaign/execution.js';
import { type HardwareStatus, NO_HARDWARE, describeRequest } from '../campaign/hardware/jobs.js';
import type { ProposalReceipt } from '../campaign/proposal.js';
import { NO_RUNG_STATUS, type RungStatus, SEARCH_ATTRIBUTES, type Status } from '../campaign/status.js';
import { messageOf } from '../common/errors.js';
import { formatNumber } from '../common/format.js';
import { SHIPPED_DEVICES } from '../devices/shipped.js';
import type { Proposal } from '../ratchet/rung/challengers.js';
import { record } from './calls.js';
import { listenForApproval } from './hardware/approval.js';
import {
  type NumberedProposal,
  type Steering,
  pauseSignal,
  proposeUpdate,
  resumeSignal,
  statusQuery,
  steerSignal,
  stopSignal,
} from './messages.js';
import { seemsReset } from './reset.js';

const MAX_PENDING_PROPOSALS = 100;
/** Temporal forgets update ids at continue-as-new, so the latest receipts are carried along. */
const RECEIPTS_KEPT = 100;

export interface ControlState extends Steering {
  receipts: [updateId: string, receipt: ProposalReceipt][];
  hardware?: HardwareStatus;
}

export class Controls {
  readonly state: ControlState;
  /** Counts changes of steering, so that a ratchet knows when to pass them on. */
  steeringRevision = 0;
  /** Null until the input has been checked and frozen. */
  execution: Execution | null = null;
  private rungStatus = NO_RUNG_STATUS;
  private ended = false;
  private attributes = '';

  constructor(
    private readonly type: ExecutionType,
    carried?: Partial<ControlState>,
  ) {
    this.state = { paused: false, stopping: false, proposals: [], proposed: 0, receipts: [], ...carried };
    setHandler(statusQuery, () => this.status(), { description: 'The rung, step and incumbent' });
    listenForApproval(
      () => this.status().awaiting_approval,
      (approved) => this.change({ approved }),
    );
  }

  /** For an execution with no steps, whose only wait is for approval. */
  listenForStop(): void {
    setHandler(stopSignal, () => this.change({ stopping: true }), { description: 'Send nothing that awaits approval' });
  }

  /** Takes the signals and updates by which a search is steered. */
  listen(): this {
    const request = (change: Partial<Steering>) => (): void => this.change(change);
    setHandler(pauseSignal, request({ paused: true }), { description: 'Hold before the next step' });
    setHandler(resumeSignal, request({ paused: false }), { description: 'Go on after a pause' });
    setHandler(stopSignal, request({ stopping: true }), { description: 'Finish the step, write the lesson and end' });
    setHandler(proposeUpdate, (value) => this.accept(value), {
      description: 'Add a challenger to the next step, such as {"set": {"optimization_level": 3}, "by": "ada"}',
      validator: (value) => this.validate(value),
    });
    if (workflowInfo().parent) {
      setHandler(steerSignal, (steering) => this.apply(steering), {
        description: 'Sent by the ratchet; not for people',
      });
    }
    return this;
  }

  get steering(): Steering {
    const { receipts, hardware, ...steering } = this.state;
    return steering;
  }

  /** The number of the last proposal that a step has taken. */
  get lastProposalTaken(): number {
    return this.state.proposed - this.state.proposals.length;
  }

  takeProposals(upTo = Infinity): NumberedProposal[] {
    return this.state.proposals.splice(0, Math.max(0, upTo - this.lastProposalTaken));
  }

  /** `waiting` are the proposals that earlier executions accepted and never tried. */
  open(execution: Execution, waiting: Omit<NumberedProposal, 'number'>[] = []): void {
    this.execution = execution;
    for (const proposal of waiting) this.enqueue(proposal);
  }

  whilePaused(): Promise<void> {
    return condition(() => !this.state.paused || this.state.stopping);
  }

  setStatus(execution: Execution, rungStatus: RungStatus = this.rungStatus): void {
    this.execution = execution;
    this.rungStatus = rungStatus;
    this.describe();
    const { rung, incumbent } = rungStatus;
    const attributes = JSON.stringify([rung, incumbent?.score]);
    if (!execution.searchable || attributes === this.attributes) return;
    this.attributes = attributes;
    upsertSearchAttributes([
      { key: SEARCH_ATTRIBUTES.campaign, value: execution.campaign },
      ...(rung === null ? [] : [{ key: SEARCH_ATTRIBUTES.rung, value: rung }]),
      ...(incumbent ? [{ key: SEARCH_ATTRIBUTES.bestScore, value: incumbent.score }] : []),
    ]);
  }

  setHardwareStatus(changes: Partial<HardwareStatus>): void {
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
      campaign: this.execution?.campaign ?? workflowInfo().workflowId,
      type: this.type,
      state,
      paused: state === 'paused',
      rungs: this.execution?.configs.map(({ rung }) => rung) ?? [],
      ...this.rungStatus,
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
        `**Incumbent:** ${incumbent.experiment_id}, score ${formatNumber(incumbent.score)}`,
        // Indented, so that Markdown shows a recipe's notes as text.
        JSON.stringify(incumbent.spec, null, 2).replace(/^/gm, '    '),
      );
    }
    setCurrentDetails(lines.join('\n\n'));
  }

  private change(steering: Partial<Steering>): void {
    Object.assign(this.state, steering);
    this.steeringRevision++;
    this.describe();
  }

  private apply(steering?: Steering): void {
    if (!steering?.proposals) return;
    const { paused, stopping, proposals, proposed, approved } = steering;
    const fresh = proposals.filter(({ number }) => number > this.state.proposed);
    const all = [...this.state.proposals, ...fresh];
    this.change({ paused, stopping: stopping || this.state.stopping, proposals: all, proposed, approved });
  }

  private readProposal(value: unknown, isNew: boolean): Proposal {
    // Each workflow loads its modules afresh, and zod is slow to load, so it waits for the first proposal.
    const { checkProposal, parseProposal } =
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- a validator cannot await an import
      require('../campaign/proposal.js') as typeof import('../campaign/proposal.js');
    try {
      const { execution, rungStatus } = this;
      const config = execution?.configs.find(({ rung }) => rung === rungStatus.rung) ?? execution?.configs[0];
      const devices = execution ? Object.keys(execution.calibrations) : SHIPPED_DEVICES;
      const proposal = parseProposal(value, config?.bootstrap_incumbent ?? {}, devices);
      if (isNew) checkProposal(proposal, config, execution?.dead_devices);
      return proposal;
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
    if (seemsReset()) refuse('The campaign is starting again after a reset. Propose it again.');
    if (this.ended || this.state.stopping) refuse('The campaign is ending, so it takes no more steps.');
    if (this.state.proposals.length >= MAX_PENDING_PROPOSALS)
      refuse(`${MAX_PENDING_PROPOSALS} proposals wait already.`);
    this.readProposal(value, true);
  }

  private enqueue(proposal: Omit<NumberedProposal, 'number'>): void {
    const number = this.state.proposed + 1;
    this.change({ proposals: [...this.state.proposals, { ...proposal, number }], proposed: number });
  }

  private async accept(value: unknown): Promise<ProposalReceipt> {
    const updateId = currentUpdateInfo()!.id;
    const earlier = this.state.receipts.find(([id]) => id === updateId);
    if (earlier) return earlier[1];
    const proposal = this.readProposal(value, false);
    const isRecorded = patched('record-proposals');
    if (isRecorded && !this.execution) await condition(() => this.execution !== null);
    const receipt = { accepted: true, number: this.state.proposed + 1, changes: proposal.changes } as const;
    this.state.receipts = [...this.state.receipts.slice(1 - RECEIPTS_KEPT), [updateId, receipt]];
    this.enqueue(isRecorded ? { ...proposal, id: this.putOnRecord(proposal, receipt.number) } : proposal);
    return receipt;
  }

  /** Returns its id. The history holds it from now on, so the receipt need not wait for the database. */
  private putOnRecord(proposal: Proposal, number: number): string {
    const { campaign, workflow_id, job_id } = this.execution!;
    const id = `${job_id}/${number}`;
    // Archiving writes whatever a run has left unwritten.
    record(campaign, `Record proposal ${number}`, [{ type: 'proposal_accepted', id, workflow_id, proposal }]).catch(
      () => {},
    );
    return id;
  }
}

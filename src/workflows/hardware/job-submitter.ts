// Takes one job to IBM exactly once, and stays with it until it ends.
import {
  ApplicationFailure,
  CancellationScope,
  patched,
  scheduleActivity,
  setCurrentDetails,
  sleep,
} from '@temporalio/workflow';
import type { SubmitResult } from '../../activities/hardware/jobs.js';
import {
  type HardwareJob,
  NOT_GRANTED,
  deviceLabel,
  hasEnded,
  isOpen,
  isUncollected,
  isUnsent,
  lacksCharge,
} from '../../campaign/hardware/jobs.js';
import { canonicalJson } from '../../common/hash.js';
import type { HardwareConfig } from '../../ratchet/rung/config.js';
import { callActivity, record } from '../calls.js';

/** The waits, in units of `paceMs`, before each lookup of a job that may exist. It is sent again only if all of them find nothing. */
const LOOKUP_WAITS = [1, 2, 4, 8, 15, 15];
const MOST_SENDS = 3;
/** Of the tries in a row that come to nothing: at a lookup, a submission, a cancellation, or a job that IBM has lost. */
const MOST_FAILED_CALLS = 8;
const LONGEST_WAIT = 30;
/** How often IBM is asked again for the final usage of a job that has ended: for about a minute, or as 0.1.0 did. */
const USAGE_POLLS = 9;
const RELEASED_USAGE_POLLS = 3;

/** A recording that cancellation cut short would be written late, over a newer one. */
export function recordJobs(campaign: string, summary: string, jobs: HardwareJob[]): Promise<void> {
  const events = jobs.map((job) => ({ type: 'hardware_job', job }) as const);
  return CancellationScope.nonCancellable(() => record(campaign, summary, events));
}

export class JobSubmitter {
  constructor(
    private readonly campaign: string,
    private readonly account: HardwareConfig,
    private readonly paceMs: number,
    public job: HardwareJob,
    /** Polls so far, which set the wait before the next. */
    public polls = 0,
  ) {}

  /** Puts a change on record. */
  async update(changes: Partial<HardwareJob>): Promise<void> {
    const before = this.job;
    this.job = { ...before, ...changes };
    const { backend, state, ibm_job_id, tag } = this.job;
    setCurrentDetails(`**${deviceLabel(backend)}:** ${state}\n\n**Job:** ${ibm_job_id ?? 'none'}\n\n**Tag:** ${tag}`);
    if (canonicalJson(before) === canonicalJson(this.job)) return;
    await recordJobs(this.campaign, `Record the job: ${state}`, [this.job]);
  }

  /** Afterwards the job has its id, or IBM has refused it. */
  async send(): Promise<void> {
    for (let sends = 0; this.job.ibm_job_id === null; sends++) {
      if (!isUnsent(this.job) && (await this.findByTag())) return;
      if (sends === MOST_SENDS) await this.fail('unknown', `${sends} submissions ended in doubt (${this.job.reason})`);
      const sent = await this.submitWithRetries();
      if ('refused' in sent) return this.update({ state: 'not_sent', reason: sent.refused });
      await this.update(
        'id' in sent
          ? {
              state: 'queued',
              ibm_job_id: sent.id,
              program: sent.program,
              cost_cap: sent.cost_cap ?? this.job.cost_cap,
              reason: null,
            }
          : { reason: sent.unknown },
      );
    }
  }

  /** Polls until the job has ended. `between` runs before each poll, where the workflow may continue as new. */
  async pollUntilEnded(between: () => Promise<void>): Promise<void> {
    for (let lasting = 0, unreadable = 0, retryAfterMs = 0; !hasEnded(this.job);) {
      await this.backOff(this.polls++, retryAfterMs);
      if (lasting === 0) await between();
      const seen = await callActivity('pollHardwareJob', 'Ask after the job', this.account, this.job, false);
      lasting = 'trouble' in seen && seen.lasting ? lasting + 1 : 0;
      retryAfterMs = 'trouble' in seen ? seen.retry_after_ms : 0;
      if (!('trouble' in seen)) await this.update(seen);
      else await this.update({ reason: seen.trouble, state: lasting < MOST_FAILED_CALLS ? this.job.state : 'failed' });
      const isUnreadable = !hasEnded(this.job) && this.job.results_hash !== undefined;
      if (isUnreadable && ++unreadable === MOST_FAILED_CALLS) this.failUnreadable();
    }
    await this.awaitUsage();
  }

  /** For a job that has ended without its charge or its results. It stays as it is if IBM has nothing more. */
  async askAgain(): Promise<void> {
    const job: HardwareJob = isUncollected(this.job) ? { ...this.job, state: 'completed', reason: null } : this.job;
    const seen = await callActivity('pollHardwareJob', 'Ask after the ended job', this.account, job, false);
    if (!('trouble' in seen) && hasEnded(seen)) await this.update(seen);
  }

  /** Ends the job at IBM, wherever it had got to. One that completed first keeps its results. */
  async cancel(): Promise<void> {
    if (!isOpen(this.job)) return;
    const reason = 'the campaign was cancelled';
    const exists = this.job.ibm_job_id !== null || (!isUnsent(this.job) && (await this.findByTag()));
    if (!exists) return this.update({ state: 'not_sent', reason });
    let why = 'IBM still runs it';
    for (let tries = 0; tries < MOST_FAILED_CALLS; tries++) {
      const seen = await callActivity('pollHardwareJob', 'Cancel the job', this.account, this.job, true);
      if ('trouble' in seen) why = seen.trouble;
      else if (hasEnded(seen)) return this.update(seen.state === 'cancelled' ? { ...seen, reason } : seen);
      await this.backOff(tries);
    }
    await this.update({ reason: `${reason}, but the job could not be (${why}); cancel it at IBM` });
  }

  /** Sends, and waits out whatever surely created nothing, such as a 429. */
  private async submitWithRetries(): Promise<Exclude<SubmitResult, { trouble: string }>> {
    const { state, sends } = this.job;
    for (let tries = 0; ; tries++) {
      await this.update({ state: 'sending', sends: sends + 1 });
      const sent = await this.sendOnce();
      if (!('trouble' in sent)) return sent;
      if (tries === MOST_FAILED_CALLS) await this.fail(state === 'reserved' ? 'reserved' : 'unknown', sent.trouble);
      await this.update({ state, sends, reason: sent.trouble });
      await this.backOff(tries + 2, sent.retry_after_ms);
    }
  }

  private async sendOnce(): Promise<SubmitResult> {
    if (CancellationScope.current().consideredCancelled)
      return { trouble: 'cancelled', lasting: true, retry_after_ms: 0 };
    const options = {
      summary: 'Send the job',
      retry: { maximumAttempts: 1 },
      startToCloseTimeout: '30m',
      heartbeatTimeout: '5s',
    } as const;
    // Cancellation waits for the answer, which names the job to cancel.
    return CancellationScope.nonCancellable(() =>
      scheduleActivity<SubmitResult>('sendHardwareJob', [this.account, this.job], options),
    ).catch(() => ({ unknown: 'the worker that was sending it gave no answer' }));
  }

  /** Adopts the job that carries the tag, and says whether there is one. */
  private async findByTag(): Promise<boolean> {
    for (let empty = 0, failures = 0, retryAfterMs = 0; empty < LOOKUP_WAITS.length;) {
      await (failures > 0 ? this.backOff(failures, retryAfterMs) : sleep(LOOKUP_WAITS[empty] * this.paceMs));
      const found = await callActivity('findHardwareJob', 'Look for the tag', this.account, this.job.tag);
      if ('trouble' in found) {
        retryAfterMs = found.retry_after_ms;
        if (++failures === MOST_FAILED_CALLS)
          await this.fail('unknown', `IBM's jobs cannot be listed: ${found.trouble}`);
      } else if (found.ids.length > 0) {
        await this.update({ state: 'queued', ibm_job_id: found.ids[0], reason: null });
        return true;
      } else {
        [empty, failures] = [empty + 1, 0];
      }
    }
    return false;
  }

  private async awaitUsage(): Promise<void> {
    for (let polls = 0; polls < USAGE_POLLS && lacksCharge(this.job); polls++) {
      if (polls >= RELEASED_USAGE_POLLS && !patched('longer-wait-for-usage')) return;
      await this.backOff(polls);
      const seen = await callActivity('pollHardwareJob', 'Ask for the usage', this.account, this.job, false);
      if (!('trouble' in seen)) await this.update(seen);
    }
  }

  private backOff(tries: number, leastMs = 0): Promise<void> {
    const paces = Math.min(LONGEST_WAIT, 1.5 ** tries) * (0.8 + 0.2 * Math.random());
    return sleep(Math.ceil(Math.max(leastMs, paces * this.paceMs)));
  }

  /** The job stays open, so that no step is decided without what was paid for. */
  private failUnreadable(): never {
    const { ibm_job_id, purpose, reason, results_hash } = this.job;
    throw ApplicationFailure.nonRetryable(
      `Job ${ibm_job_id}, for ${purpose}, has completed, but ${reason}. IBM's text is kept as the stored value ${results_hash}.\nTo read it and ask for it again: qratchet resume ${this.campaign}. That pays for nothing.`,
      'IbmError',
    );
  }

  /** Fails the campaign, which can be resumed from here. */
  private async fail(state: 'unknown' | 'reserved', reason: string): Promise<never> {
    await this.update({ state, reason });
    const { purpose, tag, batch } = this.job;
    const what =
      state === 'unknown'
        ? `The outcome is unknown: IBM may or may not have the job for ${purpose}, tagged ${tag}`
        : `The job for ${purpose} could not be sent`;
    const grant = reason.startsWith(NOT_GRANTED) ? `qratchet approve ${this.campaign} --batch ${batch}, and then ` : '';
    const fix = `To go on: ${grant}qratchet resume ${this.campaign}. It looks for the tag before it sends anything.`;
    throw ApplicationFailure.nonRetryable(`${what}: ${reason}.\n${fix}`, 'IbmError');
  }
}

/** A job that cannot be cancelled does not cut the others short. */
export async function cancelAll(submitters: JobSubmitter[]): Promise<void> {
  const outcomes = await Promise.allSettled(submitters.map((submitter) => submitter.cancel()));
  for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
}

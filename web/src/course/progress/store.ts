// The record in the browser's storage, shared by its tabs.
import { useSyncExternalStore } from 'react';
import { InputError, messageOf } from '../../../../src/common/errors.js';
import { type Attempt, merged, readRecord, writeRecord } from './record.js';

const KEY = 'qratchet-progress';

interface Progress {
  attempts: readonly Attempt[];
  /** Why answers are not being kept, if they are not. A stored record that cannot be read is never written over. */
  problem: string | null;
}

function describeStorageFailure(error: unknown): string {
  if (error instanceof InputError)
    return `${error.message} Until you reset your progress, new answers last only while this tab is open.`;
  return `This browser will not store your answers (${messageOf(error)}). Export them before you close the tab.`;
}

function stored(): Attempt[] {
  const text = localStorage.getItem(KEY);
  return text === null ? [] : readRecord(text, 'The stored record');
}

function load(): Progress {
  try {
    return { attempts: stored(), problem: null };
  } catch (error) {
    return { attempts: [], problem: describeStorageFailure(error) };
  }
}

let progress = load();
const listeners = new Set<() => void>();

function publish(next: Progress): void {
  progress = next;
  for (const listener of listeners) listener();
}

addEventListener('storage', ({ key }) => {
  if (key === KEY || key === null) publish(load());
});

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function useProgress(): Progress {
  return useSyncExternalStore(subscribe, () => progress);
}

export function addAttempts(added: readonly Attempt[]): void {
  const known = merged([...progress.attempts, ...added]);
  try {
    const attempts = merged([...stored(), ...known]);
    localStorage.setItem(KEY, writeRecord(attempts));
    publish({ attempts, problem: null });
  } catch (error) {
    publish({ attempts: known, problem: describeStorageFailure(error) });
  }
}

export function recordAnswer(question: string, given: string[], correct: boolean | null): void {
  // An imported attempt may come from a clock that runs ahead, and this answer must still be the latest.
  const earlier = progress.attempts.filter((each) => each.question === question).map(({ at }) => Date.parse(at) + 1);
  addAttempts([{ question, given, correct, at: new Date(Math.max(Date.now(), ...earlier)).toISOString() }]);
}

export function resetProgress(): void {
  try {
    localStorage.removeItem(KEY);
    publish({ attempts: [], problem: null });
  } catch (error) {
    publish({ attempts: [], problem: describeStorageFailure(error) });
  }
}

import { useCallback, useEffect, useRef, useState } from 'react';
import { messageOf } from '../../../../src/common/errors.js';

/** Throws the server's own words. */
export async function fetchFromApi(path: string, options?: RequestInit): Promise<Response> {
  const response = await fetch(`api${path}`, options).catch(() => {
    throw new Error('The server does not answer. Is qratchet up still running?');
  });
  if (!response.ok) throw new Error(((await response.json()) as { error: string }).error);
  return response;
}

/** A POST if there is a body. */
export async function request<T>(path: string, body?: object): Promise<T> {
  const post = body && { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) };
  return (await (await fetchFromApi(path, post)).json()) as T;
}

/** The same in the API and in the page's address. */
export function campaignPath(campaign: string): string {
  return `/campaigns/${encodeURIComponent(campaign)}`;
}

export function experimentPath(campaign: string, id: string): string {
  return `${campaignPath(campaign)}/experiments/${encodeURIComponent(id)}`;
}

interface Resource<T> {
  /** The last answer, which stays through a failure. */
  value?: T;
  problem?: string;
  refresh: () => void;
}

/**
 * What the API has at `path`. It is asked for again when `revision` changes and, while the tab is on show, every
 * `everyMs`. One request is out at a time, so a slow server gets no queue.
 */
export function useResource<T>(path: string, options: { everyMs?: number; revision?: string } = {}): Resource<T> {
  const { everyMs, revision } = options;
  const [state, setState] = useState<{ path?: string; value?: T; problem?: string }>({});
  const [asked, setAsked] = useState(0);
  const queue = useRef(Promise.resolve());
  const refresh = useCallback(() => setAsked((count) => count + 1), []);

  useEffect(() => {
    let wanted = true;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const later = (delay: number): void => {
      if (wanted) timer = setTimeout(() => (document.hidden ? later(delay) : refresh()), delay);
    };
    queue.current = queue.current.then(async () => {
      if (!wanted) return;
      try {
        setState({ path, value: await request<T>(path) });
        if (everyMs) later(everyMs);
      } catch (error) {
        setState((last) => ({ ...(last.path === path && last), path, problem: messageOf(error) }));
        later(3000);
      }
    });
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [path, revision, everyMs, asked, refresh]);

  return { ...(state.path === path && state), refresh };
}

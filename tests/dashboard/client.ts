// The dashboard's API, as a script would call it.
import { eventually } from '../support/home.js';

export async function call(dashboard: string, path: string, body?: unknown) {
  const post = { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) };
  const response = await fetch(`${dashboard}api${path}`, body === undefined ? {} : post);
  return { status: response.status, body: JSON.parse(await response.text()) };
}

/** Starts a campaign, and waits until it has completed. */
export async function runToEnd(dashboard: string, start: object, timeoutMs?: number): Promise<void> {
  const { body: started } = await call(dashboard, '/campaigns', start);
  if (started.error) throw new Error(started.error);
  const hasCompleted = async () => {
    await new Promise((resolve) => setTimeout(resolve, 400));
    const { body } = await call(dashboard, `/campaigns/${encodeURIComponent(started.campaign)}`);
    if (body.error) throw new Error(body.error);
    return body.state === 'completed';
  };
  await eventually(`the end of ${started.campaign}`, hasCompleted, timeoutMs);
}

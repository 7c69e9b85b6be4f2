// Why a queued job does not run, where IBM says.
import { z } from 'zod';
import type { IbmClient } from './client.js';
import { IbmError, quoted, readAnswer } from './http.js';

const words = z.string().nullish();
const usage = z.object({ usage_limit_reached: z.boolean().nullish(), time_available_at: words });
const status = z.object({ state: z.boolean().nullish(), status: words, message: words });

/** One try, since the next poll asks again. Null if IBM does not say. */
async function ask<T>(client: IbmClient, path: string, schema: z.ZodType<T>): Promise<T | null> {
  try {
    return readAnswer(schema, await client.send('GET', path), path);
  } catch (error) {
    if (error instanceof IbmError) return null;
    throw error;
  }
}

/** Empty if nothing but the queue is in the way. */
export async function findObstacles(client: IbmClient, backend: string): Promise<string[]> {
  const [instance, device] = await Promise.all([
    ask(client, '/instances/usage', usage),
    ask(client, `/backends/${encodeURIComponent(backend)}/status`, status),
  ]);
  const obstacles: string[] = [];
  if (instance?.usage_limit_reached) {
    const until = instance.time_available_at ? `; more is due at ${quoted(instance.time_available_at)}` : '';
    obstacles.push(`the instance has reached its usage limit of QPU time${until}`);
  }
  const isActive = /^(active|online)?$/i.test(device?.status ?? '');
  if (device && (device.state === false || !isActive)) {
    const said = quoted([isActive ? null : device.status, device.message].filter(Boolean).join(': '));
    obstacles.push(
      `${backend} is ${device.state === false ? 'offline' : 'not taking jobs'}${said && `, by IBM's word "${said}"`}`,
    );
  }
  return obstacles;
}

/** The user stopped the command. */
export class Interrupted extends Error {
  constructor(readonly exitCode: number) {
    super('Interrupted.');
  }
}

export const RUN_AGAIN = 'Nothing is lost. To go on, run the same command again.';

/** `resume` prints a workflow's own result. It neither writes a store nor does what a command's `deliver` does. */
export function howToGoOn(
  campaign: string,
  { storeDir, deliver }: { storeDir?: string; deliver?: unknown } = {},
): string {
  const isPlain = /^[\w.][\w.-]*$/.test(campaign);
  const word = isPlain ? campaign : `'${campaign.replaceAll("'", "'\\''")}'`;
  if (storeDir !== undefined) return RUN_AGAIN;
  if (deliver) return `Nothing is lost. To go on, run the same command with --campaign=${word}`;
  return `Nothing is lost. To go on: qratchet resume ${isPlain ? '' : '-- '}${word}`;
}

/** Runs `task`, and if it is interrupted adds the advice that holds at that moment. */
export async function advising<T>(advice: () => string, task: () => Promise<T>): Promise<T> {
  try {
    return await task();
  } catch (error) {
    if (error instanceof Interrupted) error.message += ` ${advice()}`;
    throw error;
  }
}

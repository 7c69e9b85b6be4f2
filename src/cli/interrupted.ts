/** The user stopped the command. */
export class Interrupted extends Error {
  constructor(readonly exitCode: number) {
    super('Interrupted.');
  }
}

export function howToGoOn(campaign: string): string {
  const word = /^[\w.][\w.-]*$/.test(campaign) ? campaign : `-- '${campaign.replaceAll("'", "'\\''")}'`;
  return `Nothing is lost. To go on: qratchet resume ${word}`;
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

// What a reader assumed or passed over in a user's file. Readers are called from many places, so all report here.

let report = (message: string): void => process.emitWarning(message, 'QratchetWarning');
const told = new Set<string>();
const MAX_REMEMBERED = 1000;

/** The command line prints them itself. Otherwise they are Node's process warnings. */
export function reportFileWarningsTo(handler: (message: string) => void): void {
  report = handler;
  told.clear();
}

/** A file may be read several times, and each warning is given once. */
export function warnOfFile(message: string): void {
  if (told.has(message)) return;
  if (told.size >= MAX_REMEMBERED) told.clear();
  told.add(message);
  report(message);
}

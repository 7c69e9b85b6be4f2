import { CHROMIUM } from './chromium.js';

const NO_BROWSER = 'There is no chromium on PATH, so the browser tests were LEFT OUT.';

/** Says so when the browser tests cannot run, and fails where they must. */
export default function setup(): () => void {
  if (!CHROMIUM && process.env.QRATCHET_NEED_BROWSER) throw new Error(NO_BROWSER);
  return () => {
    if (!CHROMIUM) console.warn(`\n${NO_BROWSER}\n`);
  };
}

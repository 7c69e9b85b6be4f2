import { type Browser, chromium } from 'playwright-core';
import { findOnPath } from '../../src/runtime/embedded/temporal-program.js';

/** The browser for tests. Without one they are left out: guard them with `runIf(CHROMIUM)`. */
export const CHROMIUM = ['chromium', 'chromium-browser', 'google-chrome'].map(findOnPath).find(Boolean);

export function launchChromium(): Promise<Browser> {
  const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
  return chromium.launch({ executablePath: CHROMIUM, args });
}

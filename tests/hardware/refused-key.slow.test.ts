import { expect, onTestFinished, test } from 'vitest';
import { hardwareRung, homeBeside } from './set-up.js';
import { StandIn } from './stand-in.js';

test('a refused key is bad input, also for a campaign that is to run in the background', async () => {
  const ibm = new StandIn();
  const home = await homeBeside(ibm);
  onTestFinished(() => (ibm.close(), home.close()));
  const args = ['run-rung', '--config', home.rungFile('keyless', hardwareRung()), '--hardware', '--detach'];
  const { code, stderr } = await home.run(args, { QISKIT_IBM_TOKEN: 'wr0ng-key' });
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^qratchet: IBM refused the API key(?![^]*wr0ng)/)]);
});

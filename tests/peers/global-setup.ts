import { pythonWithQiskit, pythonWithStim } from '../../bench/python.js';
import setUpServers from '../support/global-setup.js';

/** Installs the peers once, since test files that ran side by side would install over one another. */
export default async function setup(): Promise<void> {
  pythonWithQiskit();
  pythonWithStim();
  await setUpServers();
}

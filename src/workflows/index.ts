// The workflow types. Histories of earlier releases must replay: guard a change in their calls with `patched`.
export { confirm } from './hardware/confirmation.js';
export { experiment, transfer } from './experiment.js';
export { hardware } from './hardware/hardware.js';
export { ratchet } from './ratchet.js';
export { challengerSet, discover, rung, step } from './rung.js';
export { tomography } from './hardware/tomography.js';

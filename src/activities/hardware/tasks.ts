export { checkHardwareBudget, findOpenHardwareJobs } from './batch.js';
export { prepareFinalists, scoreFinalists } from './finalists.js';
export { findHardwareJob, pollHardwareJob, rehearseHardwareJob, sendHardwareJob } from './jobs.js';
export { collectTomography, prepareTomography } from './tomography.js';

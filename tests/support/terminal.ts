// The environment in which a command takes its output to be a terminal of 100 columns.
const PRELOAD = 'Object.assign(process.stdout,{isTTY:true,columns:100})';

export const TERMINAL = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(PRELOAD)}` };

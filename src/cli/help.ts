// The program's own help: its commands by task, opening with the three that most people need.
import { type Command, Help } from 'commander';

/** In the order shown. */
const GROUPS: Record<string, string[]> = {
  'Judge a circuit, improve it, and confirm it:': ['evaluate', 'discover', 'confirm'],
  'Work with any circuit, device or counts:': ['simulate', 'compile', 'devices', 'score', 'fit', 'tomography'],
  'Learn the field:': ['learn'],
  'Follow and steer a campaign (a search or a confirmation, under its name):': [
    ...['list', 'status', 'watch', 'pause', 'resume', 'stop'],
    ...['propose', 'approve', 'cancel'],
  ],
  "Read and share a campaign's results:": ['report', 'export', 'import', 'audit'],
  'Write a search of your own (a rung file), and run it:': [
    ...['init', 'validate', 'run-rung', 'run-ratchet'],
    ...['run-experiment', 'run-step', 'run-challenger-set', 'run-transfer'],
  ],
  'Run and look after the servers:': ['up', 'worker', 'doctor', 'backup', 'restore', 'delete', 'rebuild', 'bind'],
};

const FIRST_EXAMPLES = `For example:
  qratchet evaluate mine.stim --protocol cz_422 --device fake_fez
  qratchet discover mine.stim --protocol cz_422 --device fake_fez --out best
  qratchet confirm best --device fake_fez`;

const LEAD = `The logical error is what is still wrong after a noiseless final check, and the
yield is the share of shots that deliver a state. The lead is the error of the
best unencoded ("bare") qubits over the logical error: above 1, the code pays.`;

/** What ends the help of each of the first three. */
const NOTES: Record<string, string> = {
  evaluate: `${LEAD}

Examples:
  # A circuit that ships with its protocol, on a calibration of IBM's
  qratchet evaluate unitary --protocol cz_422 --device fake_fez
  # Your own circuit and code, on a square grid with uniform noise
  qratchet evaluate mine.stim --protocol mine.yaml --device grid
  # A Stim file by its own noise, detectors and observables
  qratchet evaluate noisy.stim`,
  discover: `${LEAD}

A search takes minutes, and starts the servers that it needs. It is kept as a
campaign, so Ctrl-C loses nothing.

Examples:
  # From the circuits that ship with a protocol
  qratchet discover --protocol cz_422 --device fake_fez --out best
  # From your own circuit, for two steps
  qratchet discover mine.stim --protocol mine.yaml --device grid --out best \\
    --set step_budget=2
  # From a code and a state alone
  qratchet discover --protocol mine.yaml --device grid --out best`,
  confirm: `Only a device named ibm_* spends QPU time, and it asks first. Any other is
rehearsed: simulated shots stand in for the device's.

Examples:
  # Rehearse the circuit that discover or evaluate wrote to the folder "best"
  qratchet confirm best --device fake_fez
  # See what a minute of QPU time would show, and send nothing
  qratchet confirm best --device ibm_fez --max-qpu-seconds 60 --dry-run
  # Measure it, with your IBM key in QISKIT_IBM_TOKEN
  qratchet confirm best --device ibm_fez --max-qpu-seconds 60`,
};

/** Commander puts the options before the commands, and has no place for examples among them. */
function formatHelp(program: Command, helper: Help): string {
  const text = Help.prototype.formatHelp.call(helper, program, helper);
  const [usage, description, options, firstGroup, ...otherGroups] = text.trimEnd().split('\n\n');
  return `${[usage, description, firstGroup, FIRST_EXAMPLES, ...otherGroups, options].join('\n\n')}\n`;
}

/** Call it once the commands are registered. */
export function arrangeHelp(program: Command): void {
  const order = Object.values(GROUPS).flat();
  (program.commands as Command[]).sort((a, b) => order.indexOf(a.name()) - order.indexOf(b.name()));
  for (const command of program.commands) {
    const name = command.name();
    command.helpGroup(Object.keys(GROUPS).find((heading) => GROUPS[heading].includes(name)) ?? 'Other commands:');
    if (name in NOTES) command.addHelpText('after', `\n${NOTES[name]}`);
  }
  program
    .commandsGroup('Get help:')
    .helpCommand('help [command]', "show a command's arguments and options, as COMMAND --help does")
    .configureHelp({ formatHelp, subcommandTerm: (command) => command.name() });
}

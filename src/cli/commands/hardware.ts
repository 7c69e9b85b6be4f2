import type { Command } from 'commander';

export function registerHardware(program: Command): void {
  const handlers = (): Promise<typeof import('../handlers/hardware.js')> => import('../handlers/hardware.js');
  const approve = program
    .command('approve')
    .description('let the hardware job that a campaign holds back be sent')
    .argument('<id>', "the campaign's id")
    .option('--batch <name>', 'approve only if this is the batch that waits')
    .option('--by <name>', 'who approves it, for the audit')
    .option('--reason <text>', 'why, for the audit');
  approve.action(async (id: string) => (await handlers()).approve(id, approve.optsWithGlobals()));
  const cancel = program
    .command('cancel')
    .description('end a campaign at once, and cancel its jobs at IBM')
    .argument('<id>', "the campaign's id");
  cancel.action(async (id: string) => (await handlers()).cancel(id, cancel.optsWithGlobals()));
}

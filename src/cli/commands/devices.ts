import type { Command } from 'commander';

export function registerDevices(program: Command): void {
  program
    .command('devices')
    .description('list devices with their calibration date, gates, median errors and dead parts')
    .argument('[device...]', "names, or folders holding IBM's conf*.json and props*.json (default: all shipped)")
    .action(async (names: string[], _options: unknown, command: Command) => {
      const { listDevices } = await import('../handlers/devices.js');
      listDevices(names, command.optsWithGlobals());
    });
}

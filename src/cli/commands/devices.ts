import type { Command } from 'commander';

export function registerDevices(program: Command): void {
  const devices = program
    .command('devices')
    .description('list devices with their calibration date, gates, median errors and dead parts')
    .argument('[device...]', "names, or folders holding IBM's conf*.json and props*.json (default: all shipped)")
    .action(async (names: string[], _options: unknown, command: Command) => {
      const { listDevices } = await import('../handlers/devices.js');
      listDevices(names, command.optsWithGlobals());
    });
  const pull = devices
    .command('pull')
    .description("save today's calibration of one of IBM's devices, for simulation")
    .argument('<name>', 'such as ibm_fez')
    .option('--out <folder>', 'where to save it (default: ./NAME)')
    .option('--instance <instance>', 'the IBM Cloud instance, by CRN or name');
  pull.action(async (name: string) => (await import('../handlers/pull.js')).pullDevice(name, pull.optsWithGlobals()));
}

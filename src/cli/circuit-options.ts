// The options by which `evaluate`, `discover` and `compile` are told what a circuit prepares.
import { Option } from 'commander';
import { allProtocols } from '../protocols/index.js';

export function protocolOption(remark: string): Option {
  const names = allProtocols().map(({ name }) => name);
  return new Option('--protocol <protocol>', `the code and the state: ${names.join(', ')} or a YAML file (${remark})`);
}

export function dataOption(): Option {
  return new Option(
    '--data <qubits>',
    "the circuit's data qubits in order, such as 0,3,7 (default: those of its final check, or those never measured)",
  );
}

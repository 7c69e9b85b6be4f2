import { InputError } from '../../common/errors.js';
import { loadCheckedConfig } from '../../config/files/rung-checks.js';
import type { RungConfig } from '../../config/rung.js';
import { axesOf, spaceSize } from '../../ratchet/space.js';
import { type OutputOptions, printResult, table, warn } from '../output.js';

interface Validated {
  file: string;
  valid: true;
  space_size: number;
  warnings: string[];
  config: RungConfig;
}

/** Checks every file before it fails, so that one run shows each file's fault. */
export function validate(named: string[], options: OutputOptions & { config?: string[]; set: string[] }): void {
  const files = [...named, ...(options.config ?? [])];
  if (files.length === 0) throw new InputError('Name a rung file to check, as in: qratchet validate rung.yaml');
  const faults = new Set<string>();
  const results = files.flatMap((file): Validated[] => {
    try {
      const { config, warnings } = loadCheckedConfig(file, options.set);
      const space_size = spaceSize(axesOf(config.search_space.dimensions, config.transfer_backends));
      return [{ file, valid: true, space_size, warnings, config }];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.add(error.message);
      return [];
    }
  });
  if (faults.size > 0) throw new InputError([...faults].join('\n'));
  for (const { file, warnings } of results) warnings.forEach((warning) => warn(`${file}: ${warning}`));
  printResult(options, results, render);
}

function render(results: Validated[]): string {
  const rows = results.map(({ file, space_size, config }) => [
    file,
    config.rung,
    config.score.name,
    space_size,
    config.step_budget,
  ]);
  return table(['Valid', 'Rung', 'Score', 'Recipes', 'Steps'], rows);
}

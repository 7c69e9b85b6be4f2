import { InvalidArgumentError, Option } from 'commander';

/** A parser for an option that takes a whole number from `low` to `high`. */
export function wholeNumber(low: number, high: number): (text: string) => number {
  return (text) => {
    const value = /^[+-]?\d+$/.test(text.trim()) ? Number(text) : NaN;
    if (value >= low && value <= high) return value;
    throw new InvalidArgumentError(`Give a whole number from ${low} to ${high}.`);
  };
}

export function seedOption(): Option {
  const parser = wholeNumber(0, Number.MAX_SAFE_INTEGER);
  return new Option('--seed <n>', 'decides every random draw (default: 0)').argParser(parser);
}

export function configOption(): Option {
  return new Option('--config <file>', 'a rung file, or a shipped name such as rung1').makeOptionMandatory();
}

/** `what` completes "change". By default it reaches any key of a rung file. */
export function setOption(what = 'a field of the starting recipe, or any other key of the rung file'): Option {
  return new Option('--set <field=value>', `change ${what}; may be repeated`)
    .argParser((text: string, earlier: string[]) => [...earlier, text])
    .default([], 'none');
}

/** What `--device` takes. */
export const DEVICE_FORMS =
  'a snapshot such as fake_fez ("qratchet devices" lists them); grid, heavy_hex or all_to_all; or a calibration as CSV, JSON or a folder';

export function deviceOption(): Option {
  return new Option('--device <device>', `the one device for every rung: ${DEVICE_FORMS}`);
}

/** The help text of a command's `<id>`. */
export const CAMPAIGN_ID = "the campaign's id";

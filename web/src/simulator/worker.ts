// The simulator's thread, which keeps the page free while a recipe compiles.
import '../shell/no-eval.js';
import { expose } from 'comlink';
import { InputError, suggest } from '../../../src/common/errors.js';
import { abstractDevice, isAbstractDevice } from '../../../src/devices/abstract.js';
import type { Device } from '../../../src/devices/device.js';
import { SHIPPED_DEVICES, deviceFromSnapshot } from '../../../src/devices/shipped.js';
import { judgeStim } from '../../../src/experiment/stim-file/judge.js';
import { LABS } from '../labs/index.js';
import type { Settings } from '../labs/lab.js';
import { Evaluator } from '../labs/evaluator.js';
import { type Request, play, warmUp } from '../playground/play.js';
import type { StimQuestion } from '../playground/stim-form.js';

const SNAPSHOTS = import.meta.glob('../../../src/devices/snapshots/*.json', { eager: true, import: 'default' });

const DEVICES = new Map(
  Object.values(SNAPSHOTS)
    .map(deviceFromSnapshot)
    .map((device) => [device.name, device]),
);

function shippedDevice(name: string): Device {
  const device = isAbstractDevice(name) ? abstractDevice(name) : DEVICES.get(name);
  if (!device) throw new InputError(`"${name}" is not a shipped device. ${suggest(name, SHIPPED_DEVICES)}`);
  return device;
}

const evaluator = new Evaluator(shippedDevice);

let isCold = true;

const simulator = {
  play(request: Request): ReturnType<typeof play> {
    if (isCold) setTimeout(() => warmUp(evaluator));
    isCold = false;
    return play(evaluator, request);
  },
  judgeStim: ({ text, settings }: StimQuestion) => judgeStim(text, 'Your file', settings),
  runLab: (lab: string, settings: Settings, show: readonly string[]) => LABS[lab].run(evaluator, settings, show),
};

export type Simulator = typeof simulator;

expose(simulator);

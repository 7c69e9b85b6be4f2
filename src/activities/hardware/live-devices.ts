// What an execution needs from IBM before it starts.
import { ApplicationFailure } from '@temporalio/activity';
import type { Calibrations, ExecutionRequest } from '../../campaign/execution.js';
import { usesHardware } from '../../campaign/hardware/jobs.js';
import { hardwareBackendsOf } from '../../campaign/request.js';
import type { Device } from '../../devices/device.js';
import { isLiveDevice } from '../../devices/shipped.js';
import { UnavailableDeviceError, checkBackend, checkRepDelay, pullCalibration } from '../../ibm/backends.js';
import { connectToIbm } from '../../ibm/client.js';
import { IbmError } from '../../ibm/http.js';
import { backendsOf } from '../../ratchet/rung/config.js';
import type { Resources } from '../resources.js';

async function pullDevices(
  request: ExecutionRequest,
  known: Calibrations,
  isNew: boolean,
): Promise<Map<string, Device>> {
  const pulled = new Map<string, Device>();
  for (const config of request.configs) {
    for (const name of usesHardware(request, config) ? hardwareBackendsOf(config).filter(isLiveDevice) : []) {
      const client = await connectToIbm(config.hardware);
      await checkBackend(client, name).catch((error: unknown) => {
        // An execution that is started again must get as far as its open hardware jobs, even if their device has gone since.
        if (isNew || !(error instanceof UnavailableDeviceError)) throw error;
      });
      if (isNew && config.hardware.rep_delay != null) await checkRepDelay(client, name, config.hardware.rep_delay);
    }
    for (const name of [...backendsOf(config), ...request.backends].filter(isLiveDevice)) {
      if (Object.hasOwn(known, name) || pulled.has(name)) continue;
      pulled.set(name, (await pullCalibration(await connectToIbm(config.hardware), name)).device);
    }
  }
  return pulled;
}

/** Proves the credentials and the hardware devices, and freezes today's calibration of each `ibm_*` that is simulated. */
export async function freezeLiveDevices(
  { blobs }: Resources,
  request: ExecutionRequest,
  known: Calibrations,
  isNew: boolean,
): Promise<Calibrations> {
  const pulled = await pullDevices(request, known, isNew).catch((error: unknown) => {
    if (!(error instanceof IbmError)) throw error;
    throw ApplicationFailure.nonRetryable(`The campaign did not start: ${error.message}.`, 'IbmError');
  });
  return blobs.putDevices(pulled);
}

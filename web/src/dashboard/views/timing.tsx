// The preparation on its time axis, and the single faults that pass its checks as logical errors.
import { type ReactNode, useMemo } from 'react';
import type { Circuit } from '../../../../src/circuit/circuit.js';
import { layersOf } from '../../../../src/circuit/layers.js';
import { type Schedule, schedule } from '../../../../src/circuit/schedule.js';
import { formatNumber, formatPercent } from '../../../../src/common/format.js';
import { LAYER_SECONDS } from '../../../../src/devices/abstract.js';
import type { Device } from '../../../../src/devices/device.js';
import { CircuitTimeline } from '../../components/circuit-timeline.js';
import { Scroller } from '../../components/scroller.js';
import { type FaultSite, faultSites } from '../../components/timeline-layout.js';
import type { Findings } from '../analysis-worker.js';
import { SOURCES } from './analysis.js';

const SITES_LISTED = 6;
const PAULIS_LISTED = 3;

function describeFaults({ examined, harmful }: Findings['faults']): string {
  if (examined === 0) return 'With no noise there are no faults.';
  if (harmful.length === 0)
    return `None of its ${examined} single faults passes as a logical error: that takes two at once.`;
  return `${harmful.length} of its ${examined} single faults can pass the checks as logical errors. Each red dot is a place where some do.`;
}

function SitesTable({ sites }: { sites: readonly FaultSite[] }): ReactNode {
  return (
    <Scroller label="Harmful faults">
      <table>
        <thead>
          <tr>
            <th scope="col">Worst places</th>
            <th scope="col">Faults, and main source</th>
            <th scope="col" className="number wraps">
              Share of the harm
            </th>
          </tr>
        </thead>
        <tbody>
          {sites.map(({ where, time, paulis, source, share }, index) => (
            <tr key={index}>
              <th scope="row">
                <strong>{index + 1}</strong> {where}, at {formatNumber(time * 1e6, 3)} µs
              </th>
              <td>
                {paulis.slice(0, PAULIS_LISTED).join(', ')}
                {paulis.length > PAULIS_LISTED && `, and ${paulis.length - PAULIS_LISTED} more`}
                <span className="unit">{SOURCES[source]}</span>
              </td>
              <td className="number">{formatPercent(share, 2)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}

/** A step's operations share its layer. */
function scheduleOfLayers({ operations }: Circuit): Schedule {
  const layers = layersOf(operations);
  const starts = operations.map(() => 0);
  const durations = operations.map(() => 0);
  layers.forEach((layer, index) => {
    for (const { origins } of layer) {
      origins.forEach((place, part) => {
        durations[place] = LAYER_SECONDS / origins.length;
        starts[place] = index * LAYER_SECONDS + part * durations[place];
      });
    }
  });
  return { starts, durations, total: layers.length * LAYER_SECONDS };
}

interface TimingProps {
  /** The `acceptance` circuit, in the device's gates. */
  circuit: Circuit;
  device: Device;
  /** Absent while they are worked out. */
  faults?: Findings['faults'];
}

export function Timing({ circuit, device, faults }: TimingProps): ReactNode {
  const times = useMemo(
    () => (device.lattice ? scheduleOfLayers(circuit) : schedule(circuit.operations, device)),
    [circuit, device],
  );
  const sites = faultSites(circuit, times, faults?.harmful ?? []);
  const caption = `It takes ${formatNumber(times.total * 1e6, 3)} µs on ${device.name}, readout included. Bare wire is waiting, and ${device.lattice ? 'a layer counts as 1 µs' : 'Rz takes no time'}.`;
  return (
    <div className="card stack">
      {times.total > 0 ? (
        <CircuitTimeline
          title="The preparation in time"
          caption={caption}
          circuit={circuit}
          schedule={times}
          sites={sites}
          numbered={SITES_LISTED}
        />
      ) : (
        <p className="muted">The calibration of {device.name} has no gate lengths, so there is no time axis.</p>
      )}
      {faults && <p className="small">{describeFaults(faults)}</p>}
      {sites.length > 0 && <SitesTable sites={sites.slice(0, SITES_LISTED)} />}
    </div>
  );
}

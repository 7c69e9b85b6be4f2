import { type ReactNode, memo, useMemo } from 'react';
import type { Circuit } from '../../../src/circuit/circuit.js';
import { formatPercent } from '../../../src/common/format.js';
import { clamp } from '../../../src/common/statistics.js';
import { type Coupler, type Device, isDeadCoupler, isDeadQubit } from '../../../src/devices/device.js';
import { type Point, layOut } from './device-layout.js';
import { Figure, type FigureText } from './figure.js';
import { type QubitRoles, qubitRoles, qubitsInOrder } from './qubit-roles.js';

/** The qubits to mark: those of a circuit as it measures them, or those on which the data and then the ancillas start. */
type Marked = { circuit: Circuit } | { placement: readonly number[]; dataQubitCount: number };

type DeviceMapProps = Partial<FigureText> & { device: Device } & Marked;

/** The errors at which the colour steps up. They are the same for every device, so that maps can be compared. */
const STEPS = [0.003, 0.006, 0.012, 0.025, 0.05];
const KEY_HEIGHT = 46;

function colourOf(error: number): string {
  return `var(--heat-${STEPS.filter((step) => error >= step).length})`;
}

/** The better direction of each coupled pair. */
function pairsOf(device: Device): Coupler[] {
  const badness = (coupler: Coupler): number => (isDeadCoupler(coupler) ? 1 : coupler.error);
  const worstFirst = device.couplers.toSorted((a, b) => badness(b) - badness(a));
  return [...new Map(worstFirst.map((each) => [String(each.qubits.toSorted()), each])).values()];
}

function Key({ x, y }: { x: number; y: number }): ReactNode {
  return (
    <g transform={`translate(${x - 114},${y})`} fontSize={10.5} className="key">
      {[0, ...STEPS].map((step, index) => (
        <g key={step} transform={`translate(${index * 38},0)`}>
          <rect width={38} height={8} fill={colourOf(step)} />
          {index > 0 && <text y={22}>{formatPercent(step, 2)}</text>}
        </g>
      ))}
    </g>
  );
}

interface ChipProps {
  device: Device;
  /** Each qubit's place, in units. */
  points: readonly Point[];
  unit: number;
}

/** Drawn once for a device and a size, however often the placement moves. */
const Chip = memo(function Chip({ device, points, unit }: ChipProps): ReactNode {
  const radius = clamp(unit * 0.24, 3, 9);
  const at = (qubit: number): number[] => points[qubit].map((each) => each * unit);
  return (
    <>
      {pairsOf(device).map((coupler, index) => {
        const dead = isDeadCoupler(coupler);
        const look = dead ? { className: 'dead' } : { stroke: colourOf(coupler.error), strokeWidth: radius * 0.7 };
        return (
          <path key={index} d={`M${coupler.qubits.map(at).join('L')}`} {...look}>
            <title>{`${coupler.gate} ${coupler.qubits.join('–')}: ${dead ? 'dead' : formatPercent(coupler.error, 2)}`}</title>
          </path>
        );
      })}
      {device.qubits.map((qubit, index) => {
        const [cx, cy] = at(index);
        const dead = isDeadQubit(qubit);
        return (
          <circle
            key={index}
            cx={cx}
            cy={cy}
            r={radius}
            className={dead ? 'dead' : 'qubit'}
            fill={colourOf(qubit.readoutError)}
          >
            <title>{`Qubit ${index}: ${dead ? 'dead' : `readout error ${formatPercent(qubit.readoutError, 2)}`}`}</title>
          </circle>
        );
      })}
    </>
  );
});

function rolesOf(marked: Marked): QubitRoles {
  if ('circuit' in marked) return qubitRoles(marked.circuit);
  const { placement, dataQubitCount } = marked;
  return { data: placement.slice(0, dataQubitCount), checks: placement.slice(dataQubitCount), unmeasured: [] };
}

function describeMeasured({ data, checks, unmeasured }: QubitRoles): string {
  const reused = checks.filter((qubit) => data.includes(qubit));
  return [
    `Qubits are marked where they are measured. The data, from readout[0] on, are read from ${data.join(', ')} (filled).`,
    checks.length > 0 && `The checks are read from ${checks.join(', ')} (ringed).`,
    reused.length > 0 && `The data reach ${reused.join(', ')} only after a check was read there.`,
    unmeasured.length > 0 && `Used, and never measured: ${unmeasured.join(', ')} (grey).`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** The marks hide the colours of the qubits that matter most, so the caption gives their errors. */
function inUse(device: Device, roles: QubitRoles, isMeasured: boolean): string {
  const qubits = qubitsInOrder({ ...roles, unmeasured: [] });
  if (qubits.length === 0) return '';
  const errors = qubits.map((qubit) => `${formatPercent(device.qubits[qubit].readoutError, 2)} on ${qubit}`);
  const start = 'Qubits are marked where they start: data filled, ancillas ringed. Routing may move them.';
  return ` ${isMeasured ? describeMeasured(roles) : start} Their readout errors are ${errors.join(', ')}.`;
}

/** Readout error on the qubits and gate error on the couplers, with the qubits in use marked. */
function CalibrationMap(props: DeviceMapProps): ReactNode {
  const { device, title, caption } = props;
  const roles = rolesOf(props);
  const classOf = (qubit: number): string =>
    roles.data.includes(qubit) ? 'data' : roles.checks.includes(qubit) ? 'ancilla' : 'unmeasured';
  const points = useMemo(() => layOut(device), [device]);
  const [across, down] = [0, 1].map((axis) => Math.max(...points.map((point) => point[axis])) + 1.2);

  function draw(width: number): ReactNode {
    const unit = Math.min(width / across, 440 / down, 52);
    const marked = clamp(unit * 0.44, 8, 14);
    const height = down * unit + KEY_HEIGHT;
    return (
      <svg className="device" width={width} height={height} viewBox={`0 0 ${width} ${height}`} textAnchor="middle">
        <g transform={`translate(${width / 2 + (0.6 - across / 2) * unit},${0.6 * unit})`}>
          <Chip device={device} points={points} unit={unit} />
          {qubitsInOrder(roles).map((qubit) => (
            <g
              key={qubit}
              className={classOf(qubit)}
              transform={`translate(${points[qubit].map((each) => each * unit).join()})`}
            >
              {roles.data.includes(qubit) && roles.checks.includes(qubit) && (
                <circle className="also" r={marked + 2.5} />
              )}
              <circle r={marked} />
              <text y={marked * 0.31} fontSize={marked * (qubit < 100 ? 0.92 : 0.82)}>
                {qubit}
              </text>
            </g>
          ))}
        </g>
        <Key x={width / 2} y={height - KEY_HEIGHT + 16} />
      </svg>
    );
  }

  const key = 'Dots show readout error and lines two-qubit gate error; dashed parts are dead.';
  return (
    <Figure
      title={title ?? `Errors of ${device.name}`}
      caption={caption ?? key + inUse(device, roles, 'circuit' in props)}
    >
      {draw}
    </Figure>
  );
}

export function DeviceMap(props: DeviceMapProps): ReactNode {
  if (!props.device.lattice) return <CalibrationMap {...props} />;
  return (
    <p className="small muted">
      {props.device.name} is abstract: its qubits are all alike, so it has no map of errors.
    </p>
  );
}

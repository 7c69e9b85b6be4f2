import { type ReactNode, memo, useMemo } from 'react';
import { formatPercent } from '../../../src/common/format.js';
import { clamp } from '../../../src/common/statistics.js';
import { type Coupler, type Device, isDeadCoupler, isDeadQubit } from '../../../src/devices/device.js';
import { type Point, layOut } from './device-layout.js';
import { Figure, type FigureText } from './figure.js';

interface DeviceMapProps extends Partial<FigureText> {
  device: Device;
  /** Physical qubits to mark: the data qubits, then the ancillas. */
  placement: readonly number[];
  dataQubitCount: number;
}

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

/** The marks hide the colours of the qubits that matter most, so the caption gives their errors. */
function inUse(device: Device, placement: readonly number[]): string {
  if (placement.length === 0) return '';
  const errors = placement.map((qubit) => `${formatPercent(device.qubits[qubit].readoutError, 2)} on ${qubit}`);
  return ` Numbered qubits are in use: data filled, ancillas ringed. Their readout errors are ${errors.join(', ')}.`;
}

/** Readout error on the qubits and gate error on the couplers, with a placement marked. */
export function DeviceMap({ device, placement, dataQubitCount, title, caption }: DeviceMapProps): ReactNode {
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
          {placement.map((qubit, role) => (
            <g
              key={role}
              className={role < dataQubitCount ? 'data' : 'ancilla'}
              transform={`translate(${points[qubit].map((each) => each * unit).join()})`}
            >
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
    <Figure title={title ?? `Errors of ${device.name}`} caption={caption ?? key + inUse(device, placement)}>
      {draw}
    </Figure>
  );
}

// Lets a pointer pick the nearest of a chart's points, however they are drawn and however many there are.
import type { Plot } from '@observablehq/plot';

/** A place in a chart's own units. */
export interface ChartTarget {
  x: number | string;
  y: number;
  /** Asked for only under the pointer. */
  title: () => string;
  open: () => void;
}

/** In pixels: about a fingertip. */
const REACH = 16;

/** Of targets in one place, the last is picked, as it is drawn on top. */
export function enablePicking(chart: SVGSVGElement & Plot, holder: HTMLElement, targets: readonly ChartTarget[]): void {
  const x = chart.scale('x')!;
  const y = chart.scale('y')!;
  const placeOf = (target: ChartTarget): [number, number] => [x.apply(target.x), y.apply(target.y)];
  const ring = document.createElementNS('http://www.w3.org/2000/svg', 'path');
  ring.setAttribute('class', 'picked');

  function nearest({ clientX, clientY }: MouseEvent): ChartTarget | undefined {
    const pointer = new DOMPoint(clientX, clientY).matrixTransform(chart.getScreenCTM()!.inverse());
    let found: ChartTarget | undefined;
    let least = REACH;
    for (const target of targets) {
      const [across, down] = placeOf(target);
      const distance = Math.hypot(across - pointer.x, down - pointer.y);
      if (distance <= least) [found, least] = [target, distance];
    }
    return found;
  }

  function highlight(target?: ChartTarget): void {
    holder.title = target?.title() ?? '';
    chart.classList.toggle('picking', target !== undefined);
    if (!target) return ring.remove();
    ring.setAttribute('d', `M${placeOf(target).join(' ')}m-8 0a8 8 0 1 0 16 0a8 8 0 1 0 -16 0`);
    chart.append(ring);
  }

  chart.addEventListener('pointermove', (event) => highlight(nearest(event)));
  chart.addEventListener('pointerleave', () => highlight());
  chart.addEventListener('click', (event) => nearest(event)?.open());
}

import { type PlotOptions, plot } from '@observablehq/plot';
import { type ReactNode, useLayoutEffect, useRef } from 'react';
import { type ChartTarget, enablePicking } from './chart-picking.js';
import { Figure, type FigureText } from './figure.js';

interface ChartProps extends FigureText {
  /** Plot's options for a width. Give legends as `legend`, which a saved file keeps. Memoise it if it is costly. */
  options: (width: number) => PlotOptions;
  /** What a click may pick. Memoise it with `options`. */
  targets?: readonly ChartTarget[];
}

function Drawing({ options, targets, width }: Pick<ChartProps, 'options' | 'targets'> & { width: number }): ReactNode {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const drawn = plot({ width, height: 260, marginTop: 28, marginBottom: 40, className: 'plot', ...options(width) });
    // Plot labels its groups, which ARIA forbids without a role; the figure as a whole has the label.
    drawn.querySelectorAll('[aria-label]').forEach((part) => part.removeAttribute('aria-label'));
    // Its style sheet is the same for every chart, and lives in styles/figures.css.
    drawn.querySelectorAll('style').forEach((style) => style.remove());
    holder.current!.replaceChildren(drawn);
    if (targets && drawn instanceof SVGSVGElement) enablePicking(drawn, holder.current!, targets);
  }, [options, targets, width]);
  return <div ref={holder} />;
}

/** An Observable Plot chart as a figure. */
export function Chart({ options, targets, ...text }: ChartProps): ReactNode {
  return <Figure {...text}>{(width) => <Drawing options={options} targets={targets} width={width} />}</Figure>;
}

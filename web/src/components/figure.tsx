import { type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import { download } from './download.js';
import { type LegendEntry, standaloneSvg } from './standalone-svg.js';

export interface FigureText {
  /** Heads the figure, labels it for screen readers and names its file. */
  title: string;
  caption?: ReactNode;
  legend?: readonly LegendEntry[];
}

interface FigureProps extends FigureText {
  /** Draws one `<svg>`, with a viewBox, for the width in pixels that there is. */
  children: (width: number) => ReactNode;
}

/** A titled drawing that follows its column's width and saves as SVG. */
export function Figure({ title, caption, legend = [], children }: FigureProps): ReactNode {
  const canvas = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const box = canvas.current!;
    const measure = (): void => setWidth((known) => box.clientWidth || known);
    const observer = new ResizeObserver(measure);
    observer.observe(box);
    measure();
    return () => observer.disconnect();
  }, []);

  function save(): void {
    const name = title.toLowerCase().match(/[a-z0-9]+/g) ?? ['figure'];
    const drawing = canvas.current?.querySelector('svg');
    if (drawing) download(`${name.join('-')}.svg`, 'image/svg+xml', standaloneSvg(drawing, title, legend));
  }

  return (
    <figure className="figure">
      <div className="figure-head">
        <span className="figure-title">{title}</span>
        <button type="button" className="quiet" onClick={save} aria-label={`Save as SVG: ${title}`}>
          Save as SVG
        </button>
      </div>
      {legend.length > 0 && (
        <ul className="legend">
          {legend.map(({ label, colour }, index) => (
            <li key={index}>
              <span className="swatch" style={{ background: colour }} />
              {label}
            </li>
          ))}
        </ul>
      )}
      <div ref={canvas} className="figure-canvas" role="img" aria-label={title}>
        {width > 0 && children(width)}
      </div>
      {caption && <figcaption>{caption}</figcaption>}
    </figure>
  );
}

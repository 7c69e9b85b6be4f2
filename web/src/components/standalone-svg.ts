export interface LegendEntry {
  label: string;
  colour: string;
}

const INHERITED = [
  ...['fill', 'fill-opacity', 'stroke', 'stroke-opacity', 'stroke-width', 'stroke-dasharray'],
  ...['font-family', 'font-size', 'font-weight', 'text-anchor'],
];
const MARGIN = 12;
const LEGEND_LINE = 18;

function element(name: string, attributes: Record<string, string | number>, text = ''): SVGElement {
  const made = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  made.textContent = text;
  return made;
}

/** Writes what the page's style sheets decide into the copy's own attributes, which every SVG reader knows. */
function freezeStyles(original: Element, copy: Element, parent?: CSSStyleDeclaration): void {
  const style = getComputedStyle(original);
  for (const name of ['class', 'style', 'tabindex']) copy.removeAttribute(name);
  for (const name of INHERITED) {
    const value = style.getPropertyValue(name);
    if (value === parent?.getPropertyValue(name)) copy.removeAttribute(name);
    else copy.setAttribute(name, value);
  }
  if (original.tagName === 'stop') copy.setAttribute('stop-color', style.stopColor);
  if (style.opacity !== '1') copy.setAttribute('opacity', style.opacity);
  [...original.children].forEach((child, index) => freezeStyles(child, copy.children[index], style));
}

/** A drawing as a file of its own, in the colours now on screen, with its background and its legend. */
export function standaloneSvg(drawing: SVGSVGElement, title: string, legend: readonly LegendEntry[]): string {
  const page = getComputedStyle(drawing);
  const resolve = (colour: string): string =>
    colour.replace(/var\((.+?)\)/, (_, name: string) => page.getPropertyValue(name));
  const inner = drawing.viewBox.baseVal;
  const width = inner.width + 2 * MARGIN;
  const top = MARGIN + legend.length * LEGEND_LINE;
  const height = inner.height + top + MARGIN;

  const copy = drawing.cloneNode(true) as SVGSVGElement;
  freezeStyles(drawing, copy);
  copy.querySelectorAll('style').forEach((style) => style.remove());
  const place = { x: MARGIN, y: top, width: inner.width, height: inner.height, overflow: 'visible' };
  for (const [name, value] of Object.entries(place)) copy.setAttribute(name, String(value));

  const file = element('svg', { width, height, viewBox: `0 0 ${width} ${height}`, 'font-family': page.fontFamily });
  file.append(element('title', {}, title), element('rect', { width, height, fill: resolve('var(--surface)') }), copy);
  legend.forEach(({ label, colour }, index) => {
    const y = MARGIN + index * LEGEND_LINE;
    file.append(
      element('rect', { x: MARGIN, y, width: 10, height: 10, fill: resolve(colour) }),
      element('text', { x: MARGIN + 16, y: y + 9, 'font-size': 12, fill: page.color }, label),
    );
  });
  return new XMLSerializer().serializeToString(file);
}

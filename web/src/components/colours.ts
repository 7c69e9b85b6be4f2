/** Colours that follow the theme (styles/tokens.css). Plot and SVG take them as they are. */
export const SERIES = [1, 2, 3, 4, 5, 6].map((index) => `var(--series-${index})`);

export const COLOURS = {
  ink: 'var(--ink)',
  muted: 'var(--muted)',
  faint: 'var(--faint)',
  paper: 'var(--surface)',
  accent: 'var(--accent)',
  good: 'var(--good)',
  bad: 'var(--bad)',
};

declare module 'katex/contrib/render-a11y-string' {
  /** TeX as words for a screen reader. */
  export default function spoken(tex: string): string;
}

import { join } from 'node:path';
import type { Plugin } from 'vite';
import { attachmentsOf, filesOf, readCourse } from './course.js';

const NAME = 'virtual:course';

/** Gives the page the course in `folder`, already typeset, so that it needs no Markdown or KaTeX code. */
export function coursePlugin(folder: string): Plugin {
  return {
    name: 'course',
    enforce: 'pre',
    resolveId: (id) => (id === NAME ? `\0${NAME}` : undefined),
    load(id) {
      if (id !== `\0${NAME}`) return;
      for (const name of [...filesOf(folder), ...attachmentsOf(folder)]) this.addWatchFile(join(folder, name));
      return `export default JSON.parse(${JSON.stringify(JSON.stringify(readCourse(folder)))});`;
    },
    // Every browser that runs the app reads WOFF2, so KaTeX's two older copies of each font stay behind.
    transform: (code, id) =>
      id.endsWith('katex.min.css') ? code.replace(/,url\([^)]+\) format\("(woff|truetype)"\)/g, '') : undefined,
  };
}

import { formatNumber } from '../../src/common/format.js';

export const short = (error: number): string => formatNumber(error, 3);

export function markdownTable(head: string[], rows: string[][]): string {
  return [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

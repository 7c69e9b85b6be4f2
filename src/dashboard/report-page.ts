// A report as one HTML file. Its policy lets it run its own script and reach nothing else.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { packagePath } from '../config/files/package.js';
import type { Report } from './views.js';

function built(name: string): string {
  const path = packagePath('dist', 'report', name);
  if (!existsSync(path)) throw new Error(`${path} is missing. Run "npm run build".`);
  return readFileSync(path, 'utf8');
}

/** What a content security policy names to allow an inline script or style. */
export function hashSource(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}

/** Users' text enters only as JSON with no "<" in it, so none of it can be read as markup. */
export function reportPage(report: Report): string {
  const script = built('report.js').replace(/<(?=\/script|!--)/gi, '\\x3c');
  const style = built('report.css');
  const policy = [
    "default-src 'none'",
    `script-src ${hashSource(script)}`,
    `style-src ${hashSource(style)}`,
    'worker-src blob:',
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>qratchet report</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<div id="root"></div>
<noscript>This report draws its charts with JavaScript. It needs no network.</noscript>
<script type="application/json" id="report">${JSON.stringify(report).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
}

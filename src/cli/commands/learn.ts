// `learn`: the course and the playground.
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { type Command, Option } from 'commander';
import open from 'open';
import { InputError, messageOf } from '../../common/errors.js';
import { prepareFolder } from '../../config/files/write.js';
import { serveSite, siteFolder } from '../../dashboard/server.js';
import { wholeNumber } from '../options.js';
import { type OutputOptions, printResult, wantsJson, warn } from '../output.js';

interface LearnOptions extends OutputOptions {
  port?: number;
  open: boolean;
  out?: string;
}

const USUAL_PORT = 8422;

function writeSite(options: LearnOptions, folder: string): void {
  prepareFolder(folder, '--out');
  const index = resolve(folder, 'index.html');
  if (existsSync(index) && !readFileSync(index, 'utf8').includes('<title>qratchet</title>')) {
    throw new InputError(`--out ${folder}: ${join(folder, 'index.html')} is another site's. Name another folder.`);
  }
  cpSync(siteFolder(), folder, { recursive: true });
  printResult(options, { folder: resolve(folder), index }, () => `Open ${index}, or put its folder on a web server.`);
}

async function learn(options: LearnOptions): Promise<void> {
  if (options.out !== undefined) return writeSite(options, options.out);
  const stopped = new Promise((stop) => process.once('SIGINT', stop).once('SIGTERM', stop));
  const site = await serveSite({ port: options.port, preferredPort: USUAL_PORT });
  if (options.port === undefined && new URL(site.url).port !== String(USUAL_PORT)) {
    warn(`Port ${USUAL_PORT} is taken. A browser keeps progress by address, so earlier answers will not show here.`);
  }
  printResult(options, { url: site.url }, ({ url }) => `The course is at ${url}\nCtrl-C stops.`);
  if (options.open && !wantsJson(options)) {
    await open(site.url).catch((error: unknown) => warn(`Could not open a browser: ${messageOf(error)}`));
  }
  await stopped;
  await site.close();
}

export function register(program: Command): void {
  program
    .command('learn')
    .description('open the course and the playground in a browser; needs no other server')
    .option('--port <n>', 'the port to serve on; 0 is any (default: 8422, if it is free)', wholeNumber(0, 65535))
    .option('--no-open', 'only print the address')
    .addOption(new Option('--out <folder>', 'write the course as a static site, and do not serve it').conflicts('port'))
    .action(learn);
}

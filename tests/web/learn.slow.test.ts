import { writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, test } from 'vitest';
import { CHROMIUM, useBrowser } from '../support/browser.js';
import { Home, eventually } from '../support/home.js';

const home = new Home();
afterAll(() => home.close());

function ask(url, path, headers = {}) {
  return new Promise((resolve, reject) =>
    get(url, { path, headers }, (reply) => resolve(reply.resume())).on('error', reject),
  );
}

test('learn serves its own pages on loopback, starts nothing else, and stops cleanly', async () => {
  const running = home.start(['learn', '--port', '0']);
  await eventually('the address', () => running.printed.stdout.endsWith('}\n'));
  const { url } = JSON.parse(running.printed.stdout);
  const { hostname, port, origin } = new URL(url);
  expect(hostname).toBe('127.0.0.1');
  const page = await ask(url, '/', { origin });
  expect(page.statusCode).toBe(200);
  expect(page.headers['content-security-policy']).toContain("default-src 'none'; script-src 'self';");
  expect((await ask(url, '/', { host: `localhost:${port}` })).statusCode).toBe(200);
  expect((await ask(url, '/', { host: 'elsewhere.example' })).statusCode).toBe(403);
  expect((await ask(url, '/', { origin: 'http://elsewhere.example' })).statusCode).toBe(403);
  expect((await ask(url, '/assets/..%2f..%2fcli.js')).statusCode).toBe(404);
  expect(home.server('temporal') ?? home.server('postgres')).toBeFalsy();

  const second = await home.run(['learn', '--port', port]);
  expect(second).toMatchObject({ code: 2, stderr: expect.stringContaining(`--port ${port}: cannot listen`) });
  running.process.kill('SIGINT');
  expect((await running.finished).code).toBe(0);
});

test("learn --out leaves another site's index alone", async () => {
  writeFileSync(join(home.folder, 'index.html'), '<title>Mine</title>');
  expect(await home.run(['learn', '--out', '.'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("another site's"),
  });
});

describe.runIf(CHROMIUM)('the static site', () => {
  const open = useBrowser();

  test('runs from a folder, with no server and no network', async () => {
    const { index } = await home.json(['learn', '--out', 'my site']);
    const page = await open(pathToFileURL(index).href, { offline: true });
    expect(await page.locator('.fact').textContent()).toBe('12');
    expect(await page.getByRole('link', { name: 'Campaigns' }).count()).toBe(0);
    await page.getByRole('link', { name: 'Playground', exact: true }).click();
    await page.getByRole('img', { name: 'Compiled for fake_brisbane' }).waitFor();
  });
});

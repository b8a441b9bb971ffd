// Runs examples/bookings against the installed package, and books a room in Chromium.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { chromium } from 'playwright-core';
import { commandOf, Project } from './project.mjs';

test('the page and the server validate with the same classes', async (t) => {
  const project = new Project('bookings');
  rmSync(project.root, { recursive: true });
  const filter = (path) => !path.endsWith('node_modules');
  cpSync(join(import.meta.dirname, '../../../examples/bookings'), project.root, { recursive: true, filter });
  project.node(commandOf('typescript7', 'tsc'));
  const waitFor = project.start(commandOf('tsx'), '--import', 'modelith/register', 'server/main.ts');
  const [address] = /http:\S+/.exec(await waitFor('http://127.0.0.1:'));

  const refused = await fetch(`${address}/api/bookings`, { method: 'POST', body: '{"guests":1.5}' });
  assert.deepEqual(
    (await refused.json()).map(({ loc }) => loc.join()),
    ['email', 'arrival', 'departure', 'guests', 'payment'],
  );

  const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath });
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(address, { waitUntil: 'networkidle' });
  async function submit(values, list) {
    for (const [name, value] of Object.entries(values)) await page.fill(`[name=${name}]`, value);
    await page.click('button');
    await page.waitForSelector(`${list} li`);
    return page.locator(`${list} li`).allTextContents();
  }
  const errors = await submit(
    { email: 'ada@example.com', arrival: '2030-05-01', departure: '2030-04-01', code: 'x' },
    '#errors',
  );
  assert.deepEqual(errors.map((text) => text.split(':')[0]).sort(), ['code', 'departure']);
  assert.deepEqual(await submit({ departure: '2030-05-04', code: 'ABCD-1234' }, '#bookings'), [
    'ada@example.com: 3 nights, single',
  ]);
});

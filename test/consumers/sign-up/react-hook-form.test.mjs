// Bundles a React Hook Form with the installed package, and fills it in in Chromium.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { test } from 'node:test';
import { buildSync } from 'esbuild';
import { chromium } from 'playwright-core';

test('React Hook Form submits blank optional inputs, and shows each error beside its input', async (context) => {
  const { outputFiles } = buildSync({
    entryPoints: [join(import.meta.dirname, 'react-hook-form.page.tsx')],
    bundle: true,
    write: false,
    target: 'es2022',
    tsconfigRaw: { compilerOptions: { jsx: 'react-jsx' } },
  });
  const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath });
  context.after(() => browser.close());
  const page = await browser.newPage();
  await page.setContent('<main></main>');
  await page.addScriptTag({ content: outputFiles[0].text });

  let submits = 0;
  /** Fills in the values, submits, and returns the text beside each input that has any. */
  async function submit(values) {
    for (const [name, value] of Object.entries(values)) await page.fill(`[name="${name}"]`, value);
    await page.click('[type=submit]');
    await page.waitForSelector(`[data-submits="${++submits}"]`);
    return page.$$eval('label:has(small:not(:empty))', (labels) =>
      Object.fromEntries(labels.map((label) => [label.querySelector('input').name, label.textContent])),
    );
  }
  const result = async () => JSON.parse(await page.textContent('output'));

  await page.click('#add-guest');
  await page.click('#add-guest');
  assert.deepEqual(await submit({ nightCount: '99', email: 'ada', 'guests.0.fullName': 'Bo', 'guests.0.age': '-1' }), {
    nightCount: 'Stay at most 30 nights',
    email: 'Expected an email address: it must have one @',
    payBy: "Expected 'card' or 'cash'",
    'guests.0.age': 'Expected 0 or more',
    'guests.1.fullName': 'Expected at least 2 characters',
  });

  await page.check('[value=cash]');
  assert.deepEqual(await submit({ nightCount: '2', email: '', 'guests.0.age': '9', 'guests.1.fullName': 'Cy' }), {});
  const booking = { nightCount: 2, payBy: 'cash', guests: [{ fullName: 'Bo', age: 9 }, { fullName: 'Cy' }] };
  assert.deepEqual(await result(), { ...booking, extras: [], newsletter: false });

  for (const selector of ['[value=sea]', '[value=bike]', '[name=newsletter]']) await page.check(selector);
  await page.setInputFiles('[name=photo]', { name: 'me.png', mimeType: 'image/png', buffer: Buffer.from('12345') });
  assert.deepEqual(await submit({ budget: '9.5', arrival: '2030-01-02' }), {});
  assert.deepEqual(await result(), {
    ...booking,
    budget: 9.5,
    arrival: '2030-01-02T00:00:00.000Z',
    view: 'sea',
    extras: ['bike'],
    newsletter: true,
    photo: 'me.png',
  });
});

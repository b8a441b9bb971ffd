// Runs examples/sign-up against the installed package, and fills in its form in Chromium.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { chromium } from 'playwright-core';

const root = join(import.meta.dirname, '../../..');
const work = join(import.meta.dirname, 'work');
let server, address, browser;

before(async () => {
  cpSync(join(root, 'examples/sign-up'), work, { recursive: true });
  const env = { ...process.env, PORT: '0' };
  server = spawn(process.execPath, [join(work, 'run.mjs')], { env, stdio: ['ignore', 'pipe', 'inherit'] });
  address = String((await once(server.stdout, 'data'))[0]).trim();
  const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  browser = await chromium.launch({ executablePath });
});

after(async () => {
  await browser?.close();
  server?.kill();
  rmSync(work, { recursive: true, force: true });
});

/** The text beside each input that has any. */
const messagesOn = (page) =>
  page.$$eval('label:has(small:not(:empty))', (labels) =>
    Object.fromEntries(
      labels.map((label) => [label.querySelector('input').name, label.querySelector('small').textContent]),
    ),
  );

const upload = (name, mimeType) => ({ name, mimeType, buffer: Buffer.from('12345') });

const EXPECTED = {
  en: {
    invalid: {
      email: 'Expected an email address: it must have one @',
      repeat: 'The passwords differ',
      'guests[0].age': 'Expected an integer, written like 1234',
      'guests[1].name': 'Expected at least 2 characters',
      photo: "Expected a file of type 'image/*'",
      terms: 'A value is required',
    },
    taken: { email: 'This address is already registered' },
  },
  de: {
    invalid: {
      email: 'Bitte eine gültige E-Mail-Adresse eingeben',
      repeat: 'Die Passwörter stimmen nicht überein',
      'guests[0].age': 'Bitte eine ganze Zahl eingeben',
      'guests[1].name': 'Mindestens 2 Zeichen',
      photo: "Die Datei muss vom Typ 'image/*' sein",
      terms: 'Diese Angabe ist erforderlich',
    },
    taken: { email: 'Diese Adresse ist bereits angemeldet' },
  },
};

for (const [language, expected] of Object.entries(EXPECTED)) {
  test(`the page and the server report errors beside the inputs (${language})`, async () => {
    const page = await browser.newPage();
    let posts = 0;
    page.on('request', (request) => (posts += Number(request.method() === 'POST')));
    await page.goto(`${address}?lang=${language}`);
    const input = (name) => page.locator(`input[name="${name}"]:not([type=hidden])`);
    async function fill(values) {
      for (const [name, value] of Object.entries(values)) await input(name).fill(value);
    }
    const submit = () => page.click('[type=submit]');

    await page.click('#add-guest');
    await page.click('#add-guest');
    await fill({ email: 'ada', password: 'long enough', repeat: 'other' });
    await fill({ 'guests[0].name': 'Bo', 'guests[0].age': 'nine' });
    await input('photo').setInputFiles(upload('notes.txt', 'text/plain'));
    await submit();
    assert.deepEqual(await messagesOn(page), expected.invalid);
    assert.equal(posts, 0);

    // The file input is empty in this request, and so is the second guest's age.
    await fill({ email: 'taken@example.com', repeat: 'long enough', 'guests[0].age': '9', 'guests[1].name': 'Cy' });
    await input('photo').setInputFiles([]);
    await input('terms').check();
    await submit();
    await page.waitForSelector('small:not(:empty)');
    assert.deepEqual(await messagesOn(page), expected.taken);

    const email = `ada@${language}.example.com`;
    const newsletter = language === 'en';
    await fill({ email });
    await input('newsletter').setChecked(newsletter);
    await input('photo').setInputFiles(upload('me.png', 'image/png'));
    await submit();
    assert.deepEqual(JSON.parse(await page.textContent('output:not(:empty)')), {
      email,
      guests: [{ name: 'Bo', age: 9 }, { name: 'Cy' }],
      newsletter,
      photo: { name: 'me.png', size: 5 },
    });
    assert.deepEqual(await messagesOn(page), {});
  });
}

test('the server rejects a request that skipped the page', async () => {
  const body = new URLSearchParams('email=bo@example.com&password=12345678&repeat=12345678&guests[0][name]=B');
  const response = await fetch(`${address}?lang=de`, { method: 'POST', body });
  assert.equal(response.status, 422);
  assert.deepEqual(await response.json(), {
    errors: { 'guests[0].name': ['Mindestens 2 Zeichen'], terms: ['Diese Angabe ist erforderlich'] },
  });
});

test('the example type-checks', () => {
  execFileSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), '--project', work], {
    stdio: 'inherit',
  });
});

// Chromium opens the HTML and SVG exports from files, with no network, and steps the page as a student would.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { ECHO, NASTY, NASTY_SCENARIO } from '../app/views/support.js';
import { arpanet, scratch } from '../support/cli.js';

let browser = null;
beforeAll(async () => {
  const places = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser'].map((name) => join(folder, name)),
  );
  const executablePath = places.find(existsSync);
  if (!executablePath) throw new Error('chromium is not on the PATH');
  browser = await chromium.launch({ executablePath });
});
afterAll(() => browser?.close());

async function open(yaml, file = 'page.html', ...flags) {
  const cwd = scratch({ 's.yaml': yaml });
  expect(arpanet(['export', 's.yaml', '-o', file, ...flags], { cwd }).status).toBe(0);
  const url = pathToFileURL(join(cwd, file)).href;
  const page = await browser.newPage({ offline: true, viewport: { width: 1280, height: 720 } });
  const troubles = [];
  page.on('pageerror', (error) => troubles.push(error.message));
  page.on('console', (message) => troubles.push(message.text()));
  page.on('request', (request) => request.url() !== url && troubles.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(troubles).toEqual([]);
  });
  await page.goto(url);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  return {
    page,
    press,
    text: (selector) => page.textContent(selector),
    count: (selector) => page.locator(selector).count(),
  };
}

test('keys and buttons step through ICP, with the sentence, the bits, the path and the cause', async () => {
  const { page, press, text, count } = await open(ECHO);
  expect(await text('#narration')).toContain('The user calls.');
  await press('ArrowRight');
  expect(await text('#label')).toBe('RTS(U=1000, L=7, link 2)');
  expect(await text('#why')).toContain('well-known socket L (7)');
  expect(await text('cite')).toContain('RFC 165');
  expect(await text('#fields')).toContain('00000000 00000000 00000011 11101000');
  // Utah to SRI, and SRI to UCSB.
  expect(await count('#map .path')).toBe(2);
  await page.click('#step');
  expect(await text('[aria-selected=true]')).toContain('STR(L=7, U=1000, size 32)');
  await press('c');
  expect(await text('#label')).toContain('RTS(U=1000');
  await press('n');
  expect(await text('#narration')).toContain('It came back.');
  await press('ArrowRight');
  expect(await text('#fields')).toContain('GOOD BYE');
  await page.selectOption('#charset', 'ascii');
  expect(await text('#fields')).not.toContain('GOOD BYE');
  await page.click('#back');
  expect(await text('#label')).toBe('A note');
});

test('the slider sets the time, and the map shows the packet then on a line', async () => {
  const { page, text, count } = await open(ECHO);
  expect(await count('.carried')).toBe(0);
  // The RTS has left Utah's IMP by 5 ms, and takes over 6 ms on a line of 50 kb/s.
  await page.fill('#time', '5000');
  expect([await text('#clock'), await count('.carried')]).toEqual(['0.005 s', 1]);
  expect(await text('#label')).toContain('RTS(U=1000');
  await page.fill('#time', await page.getAttribute('#time', 'max'));
  expect(await text('#label')).toContain('closed');
});

test('it plays until it is paused, and layers add columns without losing the place', async () => {
  const { page, press, text, count } = await open(ECHO);
  await page.selectOption('#speed', '8');
  await page.click('#play');
  await page.waitForSelector('#label:has-text("(")');
  await press('Home', 'ArrowDown', 'ArrowDown');
  expect([await text('#play span'), await count('.head')]).toEqual(['Play', 2]);
  await page.check('#layer-packet');
  expect([await text('#label'), await count('.head')]).toEqual(['STR(L=7, U=1000, size 32)', 5]);
});

test('a long run has only the rows in sight, and the map shows a cut until it is mended', async () => {
  const { press, text, count } = await open(`until: 2min
actors: {load: {host: 1, program: traffic, to: 2, bits: 800, every: 100ms}}
faults: [{at: 10s, cut: [1, 2]}, {at: 60s, mend: [1, 2]}]`);
  await press('n');
  expect([await count('#map .broken'), await text('#clock')]).toEqual([1, '10.000 s']);
  await press('End');
  expect(await count('#map .broken')).toBe(0);
  expect(await count('[aria-selected=true]')).toBe(1);
  expect(await count('.row')).toBeLessThan(30);
});

test('it follows the light or dark of the system, and a key overrides that', async () => {
  const { page, press } = await open(ECHO);
  const isDark = () =>
    page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0]) < 128);
  expect(await isDark()).toBe(false);
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await isDark()).toBe(true);
  await press('t');
  expect(await isDark()).toBe(false);
});

test('markup in a scenario stays text, in the page and in the SVG', async () => {
  const { text, count } = await open(NASTY_SCENARIO);
  for (const selector of ['h1', 'header p', '#narration']) expect(await text(selector)).toContain(NASTY);
  expect(await text('#map')).toContain('<b>1;');
  expect(await count('img')).toBe(0);
  const svg = await open(NASTY_SCENARIO, 'ladder.svg');
  expect(await svg.text('title')).toContain(NASTY);
  expect(await svg.count('parsererror, img, script')).toBe(0);
});

test('no text of an SVG runs off its edge', async () => {
  const { page } = await open(ECHO, 'ladder.svg', '--explain', '--layers', 'all', '--to', '0.2');
  const edges = await page.evaluate(() => {
    const { width, height } = document.documentElement.viewBox.baseVal;
    const boxes = Array.from(document.querySelectorAll('text'), (text) => text.getBBox());
    return boxes.map((box) => Math.min(box.x, box.y, width - box.x - box.width, height - box.y - box.height));
  });
  expect(edges.length).toBeGreaterThan(100);
  expect(Math.min(...edges)).toBeGreaterThan(0);
});

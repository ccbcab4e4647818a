// Visits every declared page, with the demo's data. docs/console.md lists what is checked and the variables.
import { join } from 'node:path';
import { signInAsOperator } from '@hearth/platform/runtime';
import { sharedStack } from '@hearth/platform/testing';
import { DEMO, emailOf, loadDemo, StackDirectory, signInLocally } from '@hearth/tools';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { hasBrowser, launchBrowser } from './browser.ts';
import { type DeclaredPage, declaredPages } from './declared.ts';
import { screens, Visitor } from './visitor.ts';

const { HEARTH_CONSOLE_AREA: onlyAreas, HEARTH_SCREENSHOTS: folder } = process.env;
const isThorough = onlyAreas !== undefined;
const depth = ({ path }: DeclaredPage) => path.split(':').length;
// Lists come first, as their links lead to the records' pages.
const pages = declaredPages
  .filter(({ area }) => onlyAreas?.split(',').includes(area) ?? true)
  .sort((a, b) => depth(a) - depth(b));

test('every page has a path of its own and a label in Title Case', () => {
  const isTitle = (label: string) =>
    /^[A-Z]/.test(label) &&
    label.split(' ').every((word) => /^([^a-z]|(a|an|and|by|for|in|of|on|or|the|to|vs)$)/.test(word));
  expect(declaredPages.filter(({ label }) => !isTitle(label))).toEqual([]);
  const shapes = declaredPages.map(({ path }) => path.replace(/:\w+/g, ':'));
  expect(shapes.filter((shape, index) => shapes.indexOf(shape) !== index)).toEqual([]);
});

describe.skipIf(!hasBrowser)('in a browser', () => {
  let browser: Browser;
  let visitor: Visitor;
  const links = new Set<string>();

  beforeAll(async () => {
    const { url, dir, operator_key } = sharedStack();
    const directory = new StackDirectory(dir);
    const prepare = async () => {
      const admin = await signInLocally(url, directory.secrets, DEMO, 'org_admin');
      const { organization_id } = await admin.get('/pf/organization');
      const operator = await signInAsOperator(url, operator_key, 'tests');
      await operator.call('PUT', `/pf/organizations/${organization_id}/rate-limits`, { requests_per_minute: 100_000 });
      await loadDemo(url, directory, () => {});
    };
    [browser] = await Promise.all([launchBrowser(), prepare()]);
    visitor = await Visitor.open(browser);
    await visitor.signIn({
      organization: DEMO.slug,
      email: emailOf(DEMO.slug, 'org_admin'),
      password: directory.secrets.user_password,
    });
  });
  afterAll(() => browser?.close());

  /** What is wrong with the view on screen, apart from what axe would find. Notes its links. */
  async function flaws({ permission }: DeclaredPage): Promise<string[]> {
    const seen = await visitor.page.evaluate(() => {
      const all = (selector: string) => [...document.querySelectorAll(selector)];
      const prose = document.querySelector('main')?.cloneNode(true) ?? document.createElement('main');
      for (const code of prose.querySelectorAll('pre, code, textarea')) code.remove();
      return {
        links: all('a[href^="/"]').map((link) => link.pathname),
        id: /.{0,40}[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/.exec(prose.textContent)?.[0],
        flaws: [
          ...all('[data-failure]').map((each) => `Shows a failure: ${each.textContent}`),
          ...all('[data-wants-picker]').map((each) => `No picker for ${each.dataset.wantsPicker}`),
          ...(all('h1').length === 1 ? [] : ['Has no single h1']),
          ...(document.documentElement.scrollWidth > innerWidth ? ['Is wider than the screen'] : []),
        ],
      };
    });
    for (const link of seen.links) links.add(link);
    const faults = visitor.faults.splice(0);
    if (permission === 'operator') return [...seen.flaws.filter((flaw) => !flaw.startsWith('No picker')), ...faults];
    return [...seen.flaws, ...faults, ...(seen.id ? [`Shows a UUID: ${seen.id}`] : [])];
  }

  async function inspect(page: DeclaredPage, name: string, selector: string, withAxe: boolean): Promise<string[]> {
    await visitor.settled();
    if (folder)
      await visitor.page.screenshot({
        path: join(folder, `${page.path.slice(1).replace(/\W+/g, '-')}.${name}.png`),
        fullPage: selector !== '[role=dialog]',
      });
    const found = [...(await flaws(page)), ...(withAxe ? await visitor.violations(selector) : [])];
    return found.map((flaw) => `${name}: ${flaw}`);
  }

  const opened = new Set<string>();
  async function inspectDialogs(page: DeclaredPage): Promise<string[]> {
    const found: string[] = [];
    for (const button of await visitor.page.locator('main button[aria-haspopup=dialog]:enabled').all()) {
      const label = (await button.innerText()).toLowerCase().replace(/^\/.*/, 'route').replace(/\W+/g, '-');
      if (opened.has(page.path + label)) continue;
      opened.add(page.path + label);
      await button.click();
      found.push(...(await inspect(page, `dialog-${label}`, '[role=dialog]', true)));
      await visitor.dialog.getByRole('button', { name: 'Close' }).first().click();
    }
    return found;
  }

  function addressOf({ path, example }: DeclaredPage): string {
    if (example || !path.includes(':')) return example ?? path;
    const pattern = new RegExp(`^${path.replace(/:\w+/g, '[^/]+')}$`);
    const link = [...links].find((each) => pattern.test(each) && !declaredPages.some((other) => other.path === each));
    if (!link)
      throw new Error(`No page links to ${path}. Add demo data and a link to it, or give the page an example.`);
    return link;
  }

  let current: keyof typeof screens = 'desktop';
  async function show(screen: keyof typeof screens) {
    if (screen === current) return;
    current = screen;
    await visitor.page.setViewportSize(screens[screen]);
    await visitor.page.emulateMedia({ colorScheme: screen === 'phone' ? 'dark' : 'light' });
  }

  let isOperator = false;
  test.each(pages)('$area $path is sound on a light desktop and a dark phone', async (page) => {
    if (page.permission === 'operator' && !isOperator) {
      await visitor.signInAsOperator();
      isOperator = true;
    }
    const address = addressOf(page);
    await visitor.go(address);
    // The shell is the same around every page of an area.
    const selector =
      pages.find(({ area }) => area === page.area) === page || page.permission === 'public' ? 'html' : 'main';
    const found: string[] = [];
    // Each page starts on the screen where the last one ended, as a change of screen styles everything anew.
    for (const screen of current === 'phone' ? ['phone', 'desktop'] : ['desktop', 'phone']) {
      await show(screen);
      found.push(...(await inspect(page, screen, selector, true)));
      if (isThorough && screen === 'desktop') found.push(...(await inspectDialogs(page)));
    }

    for (const tab of (await visitor.page.getByRole('tab').all()).slice(1)) {
      const name = `tab-${(await tab.innerText()).toLowerCase().replace(/\W+/g, '-')}`;
      if (isThorough) await show('desktop');
      await tab.dispatchEvent('click');
      found.push(...(await inspect(page, name, 'main', isThorough)));
      if (isThorough) found.push(...(await inspectDialogs(page)));
    }
    expect(found).toEqual([]);
  });
});

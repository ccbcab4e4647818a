import { randomInt } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { sharedStack, type TestStack } from '@hearth/platform/testing';
import type { Browser, Locator, Page } from 'playwright-core';

export const screens = { desktop: { width: 1360, height: 860 }, phone: { width: 390, height: 800 } };

const AXE = readFileSync(fileURLToPath(import.meta.resolve('axe-core/axe.min.js')), 'utf8');

/** Runs in the page. A table's later rows are like its first four, and would take most of the time. */
const audit = (selector: string) => `axe
  .run({ include: ${JSON.stringify(selector)}, exclude: 'tbody tr:nth-child(n + 5)' }, { runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'], resultTypes: ['violations'], preload: false })
  .then(({ violations }) => violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes: [node] }) => id + ': ' + node.html.slice(0, 200) + ' ' + node.failureSummary))`;

/** One person at one browser. */
export class Visitor implements AsyncDisposable {
  readonly page: Page;
  readonly #stack: TestStack;
  /** Uncaught errors, breaches of the content security policy, and requests to other origins. */
  readonly faults: string[] = [];

  static async open(
    browser: Browser,
    screen: keyof typeof screens = 'desktop',
    stack: TestStack = sharedStack(),
  ): Promise<Visitor> {
    const context = await browser.newContext({
      baseURL: stack.url,
      viewport: screens[screen],
      reducedMotion: 'reduce',
      // Sign-ins are limited per address, and all suites share one.
      extraHTTPHeaders: { 'x-forwarded-for': `198.51.100.${randomInt(1, 255)}` },
    });
    context.setDefaultTimeout(20_000);
    return new Visitor(await context.newPage(), stack);
  }

  constructor(page: Page, stack: TestStack) {
    this.#stack = stack;
    this.page = page;
    page.on('pageerror', (error) => this.faults.push(error.message));
    page.on('console', (message) => {
      if (message.type() === 'error' && !message.text().startsWith('Failed to load resource'))
        this.faults.push(message.text());
    });
    page.on('request', (request) => {
      if (request.url().startsWith('http') && !request.url().startsWith(stack.url))
        this.faults.push(`Asked for ${request.url()}`);
    });
  }

  get dialog(): Locator {
    return this.page.getByRole('dialog');
  }

  async signIn(
    { organization, email, password }: { organization: string; email: string; password: string },
    at = '/',
  ): Promise<void> {
    await this.page.goto(at);
    await this.fill({ Organization: organization, Email: email, Password: password });
    await this.press('Sign in');
    await this.page.getByRole('button', { name: 'Account', exact: true }).waitFor();
    await this.settled();
  }

  async signInAsOperator(): Promise<void> {
    await this.page.goto('/ops/map');
    await this.fill({ 'Operator key': this.#stack.operator_key, 'Your name': 'Browser test' });
    await this.press('Sign in');
    await this.page.getByRole('button', { name: 'Account', exact: true }).waitFor();
  }

  /** Moves within the loaded app, as the back button does, which is several times quicker than loading it again. */
  async go(address: string): Promise<void> {
    await this.page.evaluate(
      `history.pushState({ key: String(Math.random()) }, '', ${JSON.stringify(address)}); dispatchEvent(new PopStateEvent('popstate'))`,
    );
    await this.settled();
  }

  /** Waits until nothing is loading for three frames on end, as one answer often leads to the next request. */
  async settled(): Promise<void> {
    await this.page.evaluate(`new Promise((resolve, reject) => {
      const deadline = Date.now() + 20000;
      const look = (calm) => {
        const isCalm = !document.querySelector('[aria-busy=true]') &&
          document.querySelector('[data-settled]')?.dataset.settled === location.pathname + location.search;
        if (calm === 3) resolve();
        else if (Date.now() > deadline) reject(new Error(location.pathname + ' is still loading'));
        else requestAnimationFrame(() => look(isCalm ? calm + 1 : 0));
      };
      look(0);
    })`);
  }

  /** The open dialog if there is one, and otherwise the page. It is decided at each try, as one may be opening or closing. */
  get #scope(): Locator {
    return this.dialog.or(this.page.locator('body').filter({ hasNot: this.dialog }));
  }

  async field(label: string): Promise<Locator> {
    const exact = new RegExp(`^${label.replace(/[^\w ]/g, '\\$&')}( \\*)?$`);
    return this.ready(this.#scope.getByLabel(exact).and(this.page.locator('input, textarea')));
  }

  /** Waits for a control, and for the timer by which a new dialog moves the focus. That would close a list just opened. */
  async ready(control: Locator): Promise<Locator> {
    await control.waitFor({ state: 'attached' });
    await this.page.evaluate('new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))');
    return control;
  }

  /** Types into fields, by their labels. */
  async fill(values: Readonly<Record<string, string>>): Promise<void> {
    for (const [label, value] of Object.entries(values)) await (await this.field(label)).fill(value);
  }

  /** Chooses in a select or a picker. */
  async choose(label: string, option: string): Promise<void> {
    await (await this.field(label)).click();
    await this.page.getByRole('option', { name: option }).click();
  }

  async press(name: string): Promise<void> {
    await this.#scope.getByRole('button', { name, exact: true }).first().click();
  }

  /** Presses a dialog's button, and waits for the dialog to close. */
  async confirm(name: string): Promise<void> {
    await this.press(name);
    await this.dialog.waitFor({ state: 'detached' });
    await this.settled();
  }

  /** Closes the dialog. */
  async dismiss(): Promise<void> {
    await this.page.keyboard.press('Escape');
    await this.dialog.waitFor({ state: 'detached' });
  }

  /** Waits for text to be on screen. */
  see(text: string): Promise<void> {
    return this.page.getByText(text).filter({ visible: true }).first().waitFor();
  }

  /** Waits for a field to be marked as invalid. */
  async seeRefused(label: string): Promise<void> {
    await (await this.field(label)).and(this.page.locator('[aria-invalid=true]')).waitFor();
  }

  /** The text of each cell, row by row. */
  async rows(within: Locator = this.page.getByRole('main')): Promise<string[][]> {
    const rows = await within.locator('tbody tr, tfoot tr').all();
    return Promise.all(rows.map((row) => row.locator('td').allTextContents()));
  }

  /** What axe finds that is serious or critical. */
  async violations(selector = 'html'): Promise<string[]> {
    if (await this.page.evaluate('typeof axe === "undefined"')) await this.page.evaluate(AXE);
    return this.page.evaluate(audit(selector));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.page.context().close();
  }
}

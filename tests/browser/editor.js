// Starts `rotula open`, and works its page as a user would.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { browser, folder } from "./support.js";

/** @typedef {[number, number]} Pair */

/** In milliseconds. It only ends a test that has hung, and must be enough for a debug build on a busy machine. */
const PATIENCE = 120_000;

export class Editor {
  /**
   * @param {import("playwright-core").Page} page
   * @param {string} file
   * @param {import("node:child_process").ChildProcess} server
   */
  constructor(page, file, server) {
    this.page = page;
    this.file = file;
    this.server = server;
  }

  text = () => this.page.locator("#text").inputValue();
  stored = () => readFileSync(this.file, "utf8");
  /** @param {string} name */
  press = (name) => this.page.getByRole("button", { name, exact: true }).click();
  /** @param {string} name */
  view = (name) => this.page.getByRole("tab", { name }).click();

  /**
   * Waits until a part of the page says something.
   * @param {string} selector
   * @param {string | RegExp} words
   */
  async shows(selector, words) {
    const shown = this.page.locator(selector).filter({ hasText: words }).first().waitFor();
    await shown.catch(async () =>
      assert.fail(`${selector} lacks ${words}:\n${await this.page.locator("body").innerText()}\n${await this.text()}`),
    );
  }

  /** Waits until something is so. @param {() => Promise<boolean>} isSo */
  async until(isSo) {
    const patience = AbortSignal.timeout(PATIENCE);
    while (!(await isSo())) assert(!patience.aborted, `never so: ${isSo}`);
  }

  /** @param {string | RegExp} words */
  verdict = (words) => this.shows('[data-status="fresh"] #verdict', words);

  /** Waits until the text has some words. @param {string} words */
  async holds(words) {
    const held = this.page.waitForFunction((words) => document.querySelector("textarea")?.value.includes(words), words);
    await held.catch(async () => assert.fail(`the text lacks ${words}:\n${await this.text()}`));
  }

  /**
   * The pixel of a point, as it is read off the numbers along the drawing's edges.
   * @param {Pair} point
   * @returns {Promise<Pair>}
   */
  pixel(point) {
    return this.page.evaluate(async (point) => {
      await new Promise(requestAnimationFrame);
      const corner = /** @type {Element} */ (document.querySelector("#drawing")).getBoundingClientRect();
      const [x, y] = ["x", "y"].map((axis, index) => {
        const ticks = [...document.querySelectorAll(`.tick.${axis}`)];
        const [a, b] = ticks.map((tick) => ({
          at: Number(tick.getAttribute(axis)),
          value: Number(tick.innerHTML.replace("−", "-")),
        }));
        return a.at + ((point[index] - a.value) * (b.at - a.at)) / (b.value - a.value);
      });
      return /** @type {Pair} */ ([corner.x + x, corner.y + y]);
    }, point);
  }

  /** Clicks near each point, since no hand is exact. @param {Pair[]} points */
  async click(...points) {
    for (const point of points) {
      const [x, y] = await this.pixel(point);
      await this.page.mouse.click(x + 2, y + 2);
    }
  }

  /**
   * @param {Pair} from a pixel
   * @param {Pair} to another
   */
  async drag(from, to) {
    const { mouse } = this.page;
    await mouse.move(...from);
    await mouse.down();
    await mouse.move(...to, { steps: 4 });
    await mouse.up();
  }

  /**
   * Types one of the selected part's values.
   * @param {string} label
   * @param {string} value
   */
  async enter(label, value) {
    const field = this.page.locator("#inspector").getByLabel(label);
    await field.fill(value);
    await field.press("Enter");
  }

  /**
   * Types over some of the text.
   * @param {string} old
   * @param {string} typed
   */
  async retype(old, typed) {
    const start = (await this.text()).indexOf(old);
    assert(start >= 0, old);
    await this.page.locator("#text").focus();
    await this.page.evaluate(
      ([start, end]) => document.querySelector("textarea")?.setSelectionRange(start, end),
      [start, start + old.length],
    );
    await this.page.keyboard.insertText(typed);
  }

  /** Presses a button, and gives the file that it hands over. @param {string | RegExp} name */
  async download(name) {
    const [file] = await Promise.all([
      this.page.waitForEvent("download"),
      this.page.getByRole("button", { name }).click(),
    ]);
    return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
  }
}

/**
 * Opens a problem, or none. Fails if the page logs an error or asks anything of another address.
 * @param {string | null} problem
 * @param {(editor: Editor) => Promise<void>} work
 * @param {import("playwright-core").BrowserContextOptions} settings
 */
export async function withEditor(problem, work, settings = {}) {
  const cwd = mkdtempSync(join(folder, "open-"));
  const file = join(cwd, "frame.toml");
  if (problem !== null) writeFileSync(file, problem);
  const named = problem === null ? [] : [file];
  const server = spawn(String(process.env.ROTULA), ["open", "--no-browser", ...named], {
    cwd,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, ...settings });
  page.setDefaultTimeout(PATIENCE);
  try {
    const [line] = await once(server.stdout, "data", { signal: AbortSignal.timeout(PATIENCE) });
    const address = String(line).trim();
    /** @type {string[]} */
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && !server.killed && faults.push(message.text()));
    page.on("request", (request) => request.url().startsWith(address) || faults.push(`asked for ${request.url()}`));
    await page.goto(address);
    await page
      .locator(problem === null ? "#starters[open]" : '#results:not([data-status="working"]) :is(.verdict, #failure b)')
      .first()
      .waitFor();
    await work(new Editor(page, file, server));
    assert.deepEqual(faults, []);
  } finally {
    await page.close();
    server.kill();
  }
}

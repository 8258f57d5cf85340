// Runs the binary, and opens what it writes in headless Chromium.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const { ROTULA, CHROMIUM } = process.env;
assert(ROTULA && CHROMIUM, "start the tests with tests/browser/run");

export const folder = mkdtempSync(join(tmpdir(), "rotula-"));
export const browser = await chromium.launch({
  executablePath: CHROMIUM,
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
});
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/**
 * The text of one of the project's example problems.
 * @param {string} name
 */
export function example(name) {
  return readFileSync(`problems/${name}.toml`, "utf8");
}

/**
 * Runs a command on a problem's text, and gives what it prints.
 * @param {string} problem
 * @param {string} command
 * @param {string[]} options
 */
export function rotula(problem, command, ...options) {
  return execFileSync(String(ROTULA), [command, "-", ...options], { input: problem, encoding: "utf8", stdio: "pipe" });
}

/**
 * Opens a problem's report and inspects it. Fails if the page logs an error or asks for any other file.
 * @param {string} problem
 * @param {(page: import("playwright-core").Page) => Promise<void>} inspect
 * @param {import("playwright-core").BrowserContextOptions} settings
 * @param {string[]} options
 */
export async function withReport(problem, inspect, settings = {}, options = []) {
  const file = join(folder, "report.html");
  rotula(problem, "report", "-o", file, ...options);
  const page = await browser.newPage(settings);
  const address = pathToFileURL(file).href;
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
  page.on("request", (request) => request.url() !== address && faults.push(`asked for ${request.url()}`));
  await page.goto(address);
  await inspect(page);
  await page.close();
  assert.deepEqual(faults, []);
}

// The calculation for a checker, as it prints.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { withReport } from "./support.js";

/** The printed area of an A4 page, in CSS pixels. */
const PAGE = { width: 672, height: 986 };

test("a portal prints to about ten pages, with the verdict on the first", () => {
  const problem = execFileSync(String(process.env.ROTULA), ["new", "warehouse", "--span", "30"], { encoding: "utf8" })
    .replace('family = "IPE"', 'profile = "IPE 500"')
    .replace('family = "IPE"', 'profile = "IPE 450"')
    .replace('job = ""', 'job = "Job 17"');
  const inspect = async (/** @type {import("playwright-core").Page} */ page) => {
    const pdf = (await page.pdf({ preferCSSPageSize: true })).toString("latin1");
    const pages = pdf.match(/\/Type\s*\/Page\b/g)?.length ?? 0;
    assert(pages >= 7 && pages <= 12, `${pages} pages`);
    await page.emulateMedia({ media: "print" });
    const front = await page.locator("header").innerText();
    for (const words of ["Job 17", "Passes", "Governing check", "Not checked", "connections"]) {
      assert(front.includes(words), words);
    }
    const box = await page.locator("header").boundingBox();
    assert(box && box.y + box.height < PAGE.height);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PAGE.width);
    assert.doesNotMatch(await page.locator("body").innerText(), /virtual work|\de-\d/);
  };
  return withReport(problem, inspect, { viewport: PAGE }, ["--for", "checker"]);
});

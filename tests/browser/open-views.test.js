// `rotula open`: the results, the practice mode, design and the report.

import assert from "node:assert/strict";
import { test } from "node:test";
import { withEditor } from "./editor.js";
import { example } from "./support.js";

const PORTAL = example("portal");

test("each view shows its result, and the page fits a laptop in the dark", () =>
  withEditor(
    PORTAL,
    async (editor) => {
      const { page } = editor;
      const inks = await page.evaluate(() =>
        ["#figures .member", "#frame .member"].map(
          (own) => getComputedStyle(document.querySelector(own) ?? document.body).stroke,
        ),
      );
      assert.deepEqual(inks, ["rgb(228, 233, 238)", "rgb(228, 233, 238)"]);
      assert.deepEqual(
        await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]),
        [1280, 620],
      );
      await editor.view("Diagrams");
      for (const title of ["Bending moment", "Shear", "Axial"]) await editor.shows("#figures figcaption", title);
      await editor.view("Deflection");
      await editor.shows("#figures figcaption", "Deflected shape");
      await editor.view("History");
      await editor.shows("#step-figure", "λ = 1.846: no. 4");
      await page.getByRole("slider").press("Home");
      await editor.shows("#step-figure", "no. 1 yields");
      await page.getByLabel("Second order").check();
      await editor.shows("#figures", "at the peak");

      await editor.view("Checks");
      await editor.verdict("Passes");
      await page.locator("#drawing .band.well-used").waitFor({ state: "attached" });
      await editor.click([0, 2]);
      await editor.shows("#working", "Member AB");
      await page.locator('[data-member="DE"]').dispatchEvent("click");
      await editor.shows("#working", "Member DE");
      await editor.retype('i = "869 cm4"', 'i = "20 cm4"');
      await editor.verdict("Fails");
    },
    { colorScheme: "dark", viewport: { width: 1280, height: 620 } },
  ));

test("practice hides the answer, bounds each guess and advises the next", () =>
  withEditor(PORTAL, async (editor) => {
    const { page } = editor;
    await editor.view("Practice");
    await page.reload();
    await editor.verdict("How does it collapse?");
    assert.doesNotMatch((await page.locator("#results").textContent()) ?? "", /1\.84|24\/13/);
    assert.equal(await page.locator(".hinge").count(), 0);
    assert.equal(
      await page
        .locator("#lines .comment")
        .first()
        .evaluate((own) => getComputedStyle(own).color),
      "rgba(0, 0, 0, 0)",
    );
    await editor.click([0, 5], [4, 5]);
    await editor.verdict("mechanism");
    await editor.click([8, 5]);
    await editor.verdict(/[\d.]+ ≤ λ ≤ 2\s+Next, /);
    await editor.click([4, 5], [0, 0], [8, 0]);
    await editor.verdict("≤ λ ≤ 3.2");
    await editor.press("Try those hinges");
    await editor.verdict("The guess is exact: collapse is at λ = 1.84615");
    assert.equal(await editor.text(), PORTAL);
  }));

test("a design is offered and taken, and the report is exported", () =>
  withEditor(example("gable-design"), async (editor) => {
    await editor.shows("#failure", /Line \d+ .* has no plastic moment/);
    await editor.shows("#lines .wanting", "rafters");
    await editor.press("Size the sections");
    await editor.shows("#job-result", "Mp = 150 and 76.67");
    assert.equal(await editor.text(), example("gable-design"));
    await editor.press("Use this design");
    await editor.verdict(/λ = 1\s*$/);
    await editor.press("Export report…");
    const { name, text } = await editor.download(/In full/);
    assert.equal(name, "frame.html");
    assert.match(text, /^<!DOCTYPE html>[^]*Gable frame for minimum weight/);
  }));

test("sections that are all given are sized afresh", () =>
  withEditor(PORTAL, async (editor) => {
    await editor.press("Design");
    // Mp = 20 / (24/13).
    await editor.shows("#job-result", /Mp = 10\.83[^]*afresh/);
    await editor.press("Use this design");
    await editor.verdict(/λ = 1\s*$/);
    await editor.press("Undo");
    await editor.verdict("24/13");
  }));

test("a grillage is shown, and follows its text", () =>
  withEditor(example("grillage"), async (editor) => {
    await editor.verdict("λ = 1.8");
    assert(await editor.page.locator("#tools").isHidden());
    await editor.retype("fz = -50", "fz = -45");
    await editor.shows("#picture", "45 kN");
    await editor.verdict(/λ = 2\s*$/);
    await editor.view("History");
    await editor.shows("#failure", "does not apply to a grillage");
  }));

test("an arch is a starter, and its thrust follows its text", () =>
  withEditor(null, async (editor) => {
    await editor.press("Semicircular arch");
    await editor.shows('[data-status="fresh"] #figures', "Line of thrust");
    await editor.page.locator("#picture .stone").first().waitFor({ state: "attached" });
    await editor.view("Checks");
    // A semicircle needs a depth of 0.1075 of its radius.
    await editor.page.getByLabel("Combination").selectOption("empty");
    await editor.verdict("Geometric factor of safety 1.39");
    await editor.retype("depth = 0.75", "depth = 1");
    await editor.verdict("Geometric factor of safety 1.86");
    await editor.retype("depth = 1", "depth = 0.5");
    await editor.shows("#failure", /Stale.*cannot stand/);
  }));

/** A tower whose profiles take the search its whole time limit. */
const UNSIZED = example("tower").replace(/\{ mp = .*\}/g, '{ family = "HEB", steel = "S355" }');

test("a long design shows its progress and can be stopped", () =>
  withEditor(UNSIZED, async (editor) => {
    const stopped = editor.page.waitForRequest((request) => request.postData()?.includes('"stop"') ?? false);
    await editor.press("Design");
    await editor.shows("#job-task", /^(?!Working…)\w/);
    await editor.press("Stop, and keep the best so far");
    await stopped;
    await editor.shows("#job-result", /The search ended before it proved|before (a|any) /);
  }));

test("a run that the text has left behind is cancelled, and its result is not called fresh", () =>
  withEditor(PORTAL, async (editor) => {
    const { page } = editor;
    const cancelled = page.waitForRequest((request) => request.postData()?.includes('"cancel"') ?? false);
    const isSlow = (/** @type {import("playwright-core").Request} */ request) =>
      /"analyse".*mp = 40/.test(request.postData() ?? "");
    await page.route("**/call", async (route) => {
      if (isSlow(route.request())) await cancelled;
      await route.continue();
    });
    const [slow] = await Promise.all([page.waitForRequest(isSlow), editor.retype("mp = 20", "mp = 40")]);
    await editor.shows('[data-status="working"] #verdict', "24/13");
    await editor.retype("mp = 40", "mp = 10");
    assert.equal((await cancelled).postDataJSON().run, slow.postDataJSON().run);
    await editor.verdict("12/13");
  }));

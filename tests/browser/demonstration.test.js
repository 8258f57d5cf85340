// The live demonstration obeys the two bound theorems.

import assert from "node:assert/strict";
import { test } from "node:test";
import { example, rotula, withReport } from "./support.js";

const AGREEMENT = 2e-6;

/**
 * A beam of one span with its supports, its section and its loads.
 * @param {string} right The right-hand support; the left is fixed.
 * @param {string} loading
 */
const beam = (right, loading) => `
nodes = { A = [0, 0], B = [6, 0] }
supports = { A = "fixed", B = "${right}" }
sections = { s = { mp = 90 } }
members = { AB = { from = "A", to = "B", section = "s" } }
${loading}`;

const CABLES = `
nodes = { A = [-4, 3], B = [0, 3], C = [4, 3], D = [0, 0] }
supports = { A = "pinned", B = "pinned", C = "pinned" }
sections = { s = { np = 25 } }
loads = [{ node = "D", fy = -40 }]
[members]
AD = { from = "A", to = "D", section = "s", release = "both" }
BD = { from = "B", to = "D", section = "s", release = "both" }
CD = { from = "C", to = "D", section = "s", release = "both" }`;

const PART_CONSTANT = `
loads = [{ member = "AB", wy = -10, case = "dead" }, { member = "AB", at = 3, fy = -20, case = "live" }]
combinations = { ULS = { factors = { dead = 1, live = 1 }, constant = ["dead"] } }`;

/** @param {string} problem */
const byCollapse = (problem) => Object.values(JSON.parse(rotula(problem, "collapse", "--json")).combinations)[0].load_factor;

/** @type {[string, string, number][]} */
const PROBLEMS = [
  ["portal", example("portal"), (6 * 20) / (5 * 5 + 10 * 4)],
  ["propped beam", beam("roller", 'loads = [{ member = "AB", wy = -10 }]'), ((6 + 4 * Math.SQRT2) * 90) / (10 * 36)],
  ["beam with a constant load", beam("fixed", PART_CONSTANT), (2 * 90 - (10 * 36) / 8) / ((20 * 6) / 4)],
  [
    "beam that is weaker in hogging",
    beam("fixed", 'loads = [{ member = "AB", wy = -10 }]').replace("mp = 90", "mp = { sagging = 90, hogging = 50 }"),
    (8 * (90 + 50)) / (10 * 36),
  ],
  ["three cables", CABLES, (25 * (1 + (2 * 3) / 5)) / 40],
  ["two bays", example("two-bay"), byCollapse(example("two-bay"))],
];

/**
 * The bound that the page shows, or null if it shows none.
 * @param {import("playwright-core").Page} page
 * @param {string} side
 */
async function bound(page, side) {
  const factor = await page.locator(`output.${side}`).first().getAttribute("data-factor");
  return factor ? Number(factor) : null;
}

/**
 * Moves one slider after another, by turns a little and a long way, and collects the bounds.
 * It runs in the page.
 * @param {Element} section
 * @param {string} side
 */
function wander(section, side) {
  const sliders = [...section.querySelectorAll(`.panel.${side} input`)].filter((slider) => slider instanceof HTMLInputElement);
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  return Array.from({ length: 300 }, (_, move) => {
    if (move % 10 === 0) section.querySelector(`.panel.${side} .snap`)?.dispatchEvent(new Event("click"));
    const slider = sliders[Math.floor(random() * sliders.length)];
    slider.valueAsNumber += Math.round((2 * random() - 1) * (move % 10 < 5 ? 2 : Number(slider.max)));
    slider.dispatchEvent(new Event("input"));
    return section.querySelector(`output.${side}`)?.getAttribute("data-factor");
  }).flatMap((factor) => (factor ? Number(factor) : []));
}

for (const [name, problem, collapse] of PROBLEMS) {
  test(`${name}: the bounds stay on their sides of collapse, and meet it on snapping`, () =>
    withReport(problem, async (page) => {
      const section = page.locator(".demonstration").first();
      const [uppers, lowers] = [await section.evaluate(wander, "upper"), await section.evaluate(wander, "lower")];
      assert(uppers.length > 50 && lowers.length > 50, "most moves give a bound");
      assert(Math.min(...uppers) >= collapse * (1 - AGREEMENT), `upper bound ${Math.min(...uppers)}`);
      assert(Math.max(...lowers) <= collapse * (1 + AGREEMENT), `lower bound ${Math.max(...lowers)}`);
      assert(Math.min(...lowers) < 0.95 * collapse, "the lower bound follows its sliders");
      for (const side of ["upper", "lower"]) {
        await section.locator(`.panel.${side} .snap`).click();
        const snapped = Number(await bound(page, side));
        assert(Math.abs(snapped / collapse - 1) < AGREEMENT, `${side} bound ${snapped}, not ${collapse}`);
      }
    }));
}

test("the keyboard mixes the portal's mechanisms, and the equation and the drawing follow", () =>
  withReport(example("portal"), async (page) => {
    const drawing = () => page.locator(".panel.upper [data-live].member").getAttribute("d");
    const before = await drawing();
    // The beam mechanism alone: 10λ × 4 = 4 × 20.
    assert.equal(await bound(page, "upper"), 2);
    await page.getByRole("slider", { name: "sway" }).focus();
    for (let press = 0; press < 20; press++) await page.keyboard.press("ArrowRight");
    assert.match(await page.locator(".panel.upper .working").innerText(), /^65λ = .* = 120, so λ ≤ 1\.8462$/);
    assert.notEqual(await drawing(), before);
    await page.locator(".panel.upper .reset").press("Enter");
    assert.equal(await drawing(), before);
  }));

test("a propped beam's lower bound is the one found by hand", () =>
  withReport(beam("roller", 'loads = [{ member = "AB", at = 3, fy = -10 }]'), async (page) => {
    // With a moment X at the wall, mid-span has 15λ + X/2 ≤ 90.
    for (const [key, wall] of /** @type {const} */ ([["Home", -90], ["End", 90]])) {
      await page.locator(".panel.lower input").press(key);
      assert(Math.abs(Number(await bound(page, "lower")) - (90 - wall / 2) / 15) < 1e-9);
    }
  }));

test("a class reads rotations and moments beside the sliders, and sees the answer only on asking", () =>
  withReport(
    example("portal"),
    async (page) => {
      const readings = (/** @type {string} */ side) => page.locator(`.panel.${side} .readings dd`).allInnerTexts();
      assert.doesNotMatch(await page.locator("body").innerText(), /1\.846/);
      assert.deepEqual(await readings("upper"), ["0", "−1", "2", "−1", "0"]);
      await page.locator(".panel.lower .snap").click();
      // By the beam's equation, the moment at B is 60 − 40 × 24/13.
      assert.deepEqual(await readings("lower"), ["−20", "−13.85", "20", "−20", "20"]);
      await page.getByText("Show the answer").click();
      assert.match(await page.locator("body").innerText(), /24\/13/);
    },
    {},
    ["--for", "class"],
  ));

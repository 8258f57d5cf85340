// `rotula open`: the drawing, and what it does to the text.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { withEditor } from "./editor.js";
import { example } from "./support.js";

const PORTAL = example("portal");

test("the classic portal is drawn from nothing, saved, reloaded, undone, mistyped and edited outside", () =>
  withEditor(null, async (editor) => {
    const { page } = editor;
    await editor.press("Empty sheet");
    await editor.shows('[aria-pressed="true"]', "Member");
    await editor.click([0, 0], [0, 5], [8, 5], [8, 0], [8, 0]);
    await editor.holds('CD = { from = "C", to = "D"');
    await editor.enter("Mp", "20");
    await editor.press("Support");
    await editor.click([0, 0], [8, 0]);
    await editor.press("Force");
    await editor.click([4, 5]);
    await editor.verdict("λ = 2");
    const [x, y] = await editor.pixel([0, 5]);
    await editor.drag([x, y], [x - 41, y]);
    await editor.verdict("24/13");
    assert.equal(await page.locator("#figures figure").first().locator(".hinge").count(), 4);
    const travel = await page.evaluate(() =>
      [0, 1.65].map((time) => {
        const figure = /** @type {SVGSVGElement} */ (document.querySelector("#figures svg"));
        figure.setCurrentTime(time);
        return /** @type {SVGPathElement} */ (figure.querySelector(".member")).getBBox().width;
      }),
    );
    assert(travel[0] > travel[1] + 10, `the mechanism sways: ${travel}`);

    await editor.press("Save");
    await page.getByLabel("File name").press("Enter");
    await editor.shows("#file", "frame.toml saved");
    const drawn = await editor.text();
    assert.equal(editor.stored(), drawn);
    await page.reload();
    await editor.verdict("24/13");

    // Without the wind, the beam's 4 Mp = 10 λ × 4 is left.
    await editor.click([-0.7, 5]);
    await page.keyboard.press("Delete");
    await editor.verdict(/λ = 2\s*$/);
    await editor.press("Undo");
    await editor.verdict("24/13");
    assert.equal(await editor.text(), drawn);
    await page.keyboard.press("Control+y");
    await editor.verdict(/λ = 2\s*$/);
    await page.keyboard.press("Control+z");
    await editor.verdict("24/13");

    await editor.retype('to = "C", section', 'to = "C", sectoin');
    const line = drawn.split("\n").findIndex((own) => own.startsWith("BC =")) + 1;
    await editor.shows("#faults li", new RegExp(`Line ${line} .*sectoin.*Did you mean section`));
    await editor.shows("#lines .faulty", "sectoin");
    await editor.shows("#flag", "sectoin");
    await page.locator("#drawing .halo.faulty").waitFor({ state: "attached" });
    await editor.shows("#failure", "Stale");
    await editor.shows('[data-status="stale"] #verdict', "24/13");
    await editor.retype("[members]", "[members");
    await editor.shows("#faults li", "not valid TOML");
    await editor.shows("#drawing.stale", "BC");
    await editor.retype(await editor.text(), drawn);
    await editor.verdict("24/13");

    writeFileSync(editor.file, drawn.replace("mp = 20", "mp = 40"));
    await editor.verdict("48/13");
    await editor.shows("#file", "frame.toml saved");
  }));

test("a drag changes one number, keeps its unit and every comment, and is undone as one", () => {
  const problem = PORTAL.replace("D = [8, 5]", 'D  = [ 8.0,"5000 mm" ] # eaves').replace(
    "fy = -10",
    'fy = "-10000 N" # crane',
  );
  return withEditor(problem, async (editor) => {
    let analyses = 0;
    editor.page.on("request", (request) => (analyses += Number(request.postDataJSON()?.call === "analyse")));
    await editor.drag(await editor.pixel([8, 5]), await editor.pixel([8.1, 3.1]));
    await editor.holds("3000 mm");
    await editor.verdict(/λ = (?!1\.84615)/);
    assert.equal(analyses, 0, "each step's result comes with its edit");
    assert.equal(await editor.text(), problem.replace("5000 mm", "3000 mm"));
    await editor.press("Undo");
    await editor.verdict("24/13");
    assert.equal(await editor.text(), problem);

    const [x, y] = await editor.pixel([4, 5]);
    await editor.drag([x, y - 70], [x, y - 120]);
    await editor.verdict(/λ = 1\s*$/);
    assert.equal(await editor.text(), problem.replace("-10000 N", "-20000 N"));
    await editor.drag([x, y - 16], [(await editor.pixel([2, 5]))[0], y - 16]);
    await editor.holds("at = 2\n");
  });
});

test("each tool and each typed value reaches the text", () =>
  withEditor(PORTAL, async (editor) => {
    await editor.click([2, 5]);
    await editor.shows("#lines .chosen", "BD =");
    await editor.enter("Profile or family", "IPE 300");
    await editor.holds('frame = { profile = "IPE 300", steel = "S275" }');
    await editor.press("Haunch");
    await editor.click([1, 5]);
    await editor.holds('haunch = { start = { length = "L/10" } }');
    await editor.click([1, 5]);
    await editor.holds('BD = { from = "B", to = "D", section = "frame" }');
    await editor.press("Pin");
    await editor.click([8, 4]);
    await editor.holds('to = "E", section = "frame", release = "start" }');
    await editor.press("Support");
    await editor.click([0, 0]);
    await editor.holds('A = "pinned"');
    await editor.press("Line load");
    await editor.click([6, 5]);
    await editor.holds('member = "BD"\nwy = -10');
    await editor.enter("wy", "-2.5 kN/m");
    await editor.holds('wy = "-2.5 kN/m"');

    // A prop divides the beam, and each load stays where it was.
    await editor.press("Member");
    await editor.drag(await editor.pixel([3, 0]), await editor.pixel([3, 5]));
    await editor.holds('FD = { from = "F", to = "D", section = "frame" }');
    for (const words of ['member = "FD"\nat = 1\n', 'member = ["BD", "FD"]', 'to = "F"']) await editor.holds(words);
    await editor.press("Select");
    await editor.click([0, 5]);
    await editor.enter("Node", "Eaves");
    await editor.holds('node = "Eaves"');
    await editor.enter("y (m)", "4.75");
    await editor.holds("Eaves = [0, 4.75]");
    await editor.press("Delete");
    await editor.holds("[nodes]\nD =");
    assert.doesNotMatch(await editor.text(), /Eaves|"AB"|"BD"/);
    await editor.shows("#failure", /Stale.*moves freely/);
  }));

test("the drawing pans and zooms, and follows the caret", () =>
  withEditor(PORTAL, async (editor) => {
    const span = async () => (await editor.pixel([8, 0]))[0] - (await editor.pixel([0, 0]))[0];
    const [origin, fitted] = [await editor.pixel([0, 0]), await span()];
    await editor.drag([600, 560], [630, 540]);
    assert.deepEqual(
      (await editor.pixel([0, 0])).map((own, axis) => Math.round(own - origin[axis])),
      [30, -20],
    );
    await editor.page.mouse.wheel(0, -200);
    await editor.until(async () => (await span()) > 1.2 * fitted);
    await editor.press("Fit");
    assert.equal(Math.round(await span()), Math.round(fitted));
    const line = await editor.page.locator("#lines div", { hasText: /^DE =/ }).boundingBox();
    assert(line);
    await editor.page.mouse.click(100, line.y + line.height / 2);
    await editor.shows("#inspector", "Haunch at E");
    assert.equal(await editor.text(), PORTAL);
  }));

test("a cantilever is drawn, loaded and saved by keyboard alone", () =>
  withEditor(null, async (editor) => {
    const keys = async (/** @type {string} */ names) => {
      for (const name of names.split(" ")) await editor.page.keyboard.press(name);
    };
    await keys("Enter");
    await editor.shows('[aria-pressed="true"]', "Member");
    await keys(`ArrowRight Enter ${"ArrowRight ".repeat(4)}Enter Escape`);
    await editor.holds("B = [2, 0]");
    await keys(`f Enter s ${"ArrowLeft ".repeat(4)}Enter`);
    await editor.verdict(/λ = 5\s*$/);
    await keys("n Shift+ArrowRight");
    await editor.verdict(/λ = 4\s*$/);
    await keys("e Tab 5 Enter Escape");
    await editor.verdict(/λ = 2\s*$/);
    await keys("Control+s Enter");
    await editor.shows("#file", "frame.toml saved");
    await keys("2");
    await editor.shows("#figures", "Shear");
  }));

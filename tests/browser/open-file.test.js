// `rotula open`: nothing is lost, and the problem's words stay words.

import assert from "node:assert/strict";
import { rmSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { withEditor } from "./editor.js";
import { example } from "./support.js";

const PORTAL = example("portal");
const withMp = (/** @type {number} */ mp) => PORTAL.replace("mp = 20", `mp = ${mp}`);

test("a change outside asks when there are unsaved edits, and either can be kept", () =>
  withEditor(PORTAL, async (editor) => {
    await editor.retype("mp = 20", "mp = 40");
    await editor.verdict("48/13");
    assert.equal(editor.stored(), PORTAL);
    writeFileSync(editor.file, withMp(10));
    await editor.shows("#conflict", "changed in another program");
    await editor.press("Save");
    assert.deepEqual([editor.stored(), await editor.text()], [withMp(10), withMp(40)]);
    await editor.press("Load the file");
    await editor.verdict("12/13");
    await editor.press("Undo");
    await editor.verdict("48/13");
    writeFileSync(editor.file, withMp(30));
    await editor.press("Keep my edits");
    await editor.press("Save");
    await editor.shows("#file", "toml saved");
    assert.equal(editor.stored(), withMp(40));
    rmSync(editor.file);
    await editor.shows("#file", "not saved");
    assert.equal(await editor.text(), withMp(40));
  }));

test("leaving warns only of unsaved edits, which outlive the program", () =>
  withEditor(PORTAL, async (editor) => {
    const { page } = editor;
    /** @type {string[]} */
    const warnings = [];
    page.on("dialog", (dialog) => (warnings.push(dialog.type()), dialog.dismiss()));
    await editor.click([0, 0]);
    await page.reload();
    await editor.verdict("24/13");
    await editor.retype("mp = 20", "mp = 40");
    await Promise.all([page.waitForEvent("dialog"), page.evaluate(() => void setTimeout(() => location.reload()))]);
    assert.deepEqual(warnings, ["beforeunload"]);
    editor.server.kill();
    await editor.shows("#stopped", "Rotula has stopped");
    await editor.retype("mp = 40", "mp = 50");
    assert.deepEqual(await editor.download("Download the text"), { name: "frame.toml", text: withMp(50) });
  }));

test("names and titles stay text in every view", () => {
  const markup = "<img src=x><i>";
  const problem = PORTAL.replace('Fixed-base portal"', `${markup}"`)
    .replace("\nB =", `\n"${markup}" =`)
    .replaceAll('"B"', `"${markup}"`)
    .replace("\nBD =", `\n'"${markup}' =`)
    .replace('"BD"', `'"${markup}'`);
  return withEditor(problem, async (editor) => {
    await editor.shows("#frame text", markup);
    await editor.click([2, 5]);
    for (const view of ["Diagrams", "Deflection", "History", "Checks", "Practice", "Mechanism"]) {
      await editor.view(view);
      await editor.shows('[data-status="fresh"] #pane', "<img");
      assert.equal(await editor.page.locator("main img").count(), 0);
    }
    await editor.retype("fx = 5", `"${markup}" = 5`);
    await editor.shows("#flag", markup);
    assert.equal(await editor.page.locator("main img").count(), 0);
  });
});

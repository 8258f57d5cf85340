// The text box. Its own letters are clear, and only the lines in sight are drawn behind it, in colour.

import { explained, find, html, part, patch, prose } from "./dom.js";
import { redo, setText, undo } from "./problem.js";
import { entryAt, partOf } from "./scene.js";
import { state, update, watch } from "./state.js";

/** In pixels, as in text.css. */
const LINE_HEIGHT = 18;
/** Typing after a pause of this many milliseconds is undone apart. */
const PAUSE = 800;
/** A longer line is left in one colour. */
const LONGEST_COLOURED = 2000;
const TOKEN =
  /(?<comment>#.*|\/\/.*)|(?<string>"(?:[^"\\]|\\.)*"|'[^']*')|(?<heading>^\s*\[+[^\]\d][^\]]*\]+)|(?<number>(?<![\w.])[-+]?\d[\d._]*(?:e[-+]?\d+)?\b)/gi;

const box = find("text", HTMLTextAreaElement);
let lines = [""];
/** In pixels. Asking the box each time would lay the page out again. */
const sight = { top: 0, left: 0, height: 0 };
let burst = { last: -Infinity };

export function setUpText() {
  box.oninput = ({ timeStamp }) => {
    if (timeStamp - burst.last > PAUSE) burst = { last: timeStamp };
    burst.last = timeStamp;
    setText(box.value, burst);
  };
  // The menu's Undo must go through the page's own list too.
  box.onbeforeinput = (event) => {
    if (!event.inputType.startsWith("history")) return;
    event.preventDefault();
    (event.inputType === "historyUndo" ? undo : redo)();
  };
  box.onscroll = measure;
  box.onkeyup = box.onpointerup = selectAtCaret;
  new ResizeObserver(measure).observe(box);
  watch(["text", "isDragging"], follow);
  watch(["reading"], listFaults);
  watch(["failure"], paint);
  watch(["selection", "reading"], reveal);
}

function measure() {
  Object.assign(sight, { top: box.scrollTop, left: box.scrollLeft, height: box.clientHeight });
  paint();
}

/** Brings the box up to the text by the least change, which keeps its caret and its scrolling. */
function follow() {
  const [old, text] = [box.value, state.text];
  const before = lines.length;
  lines = text.split("\n");
  // The box lays all its text out again at any change, and is not seen, so it can wait for a drag to end.
  if (old !== text && !(state.isDragging && lines.length === before)) {
    const shortest = Math.min(old.length, text.length);
    let [start, tail] = [0, 0];
    while (start < shortest && old[start] === text[start]) start++;
    while (start + tail < shortest && old[old.length - 1 - tail] === text[text.length - 1 - tail]) tail++;
    box.setRangeText(text.slice(start, text.length - tail), start, old.length - tail, "preserve");
  }
  paint();
}

function selectAtCaret() {
  const before = box.value.slice(0, box.selectionStart).split("\n");
  const entry = entryAt(state.scene, { line: before.length, column: [...(before.at(-1) ?? "")].length + 1 });
  if (state.reading?.draft) update({ selection: entry ? partOf(entry) : null });
}

/** The first and the last line of each entry of the selected part. */
function selectedLines() {
  const ids =
    state.selection && state.reading?.draft ? [state.selection, state.selection.replace(/^nodes/, "supports")] : [];
  return ids
    .flatMap((id) => state.scene.entries.get(id) ?? [])
    .map(({ span }) => ({ first: span[0][0], last: span[1][0] }));
}

function reveal() {
  const [chosen] = selectedLines();
  if (chosen && document.activeElement !== box) scrollTo(chosen.first, chosen.last);
  paint();
}

/**
 * @param {number} first
 * @param {number} last
 */
function scrollTo(first, last) {
  const [top, bottom] = [(first - 2) * LINE_HEIGHT, (last + 2) * LINE_HEIGHT];
  const nearest = Math.max(0, Math.min(top, Math.max(sight.top, bottom - sight.height)));
  if (nearest !== sight.top) box.scrollTop = nearest;
}

/** @param {string} line */
function coloured(line) {
  const pieces = [];
  let done = 0;
  for (const match of line.length > LONGEST_COLOURED ? [] : line.matchAll(TOKEN)) {
    const className = Object.entries(match.groups ?? {}).find(([, text]) => text)?.[0];
    pieces.push(line.slice(done, match.index), html("span", { className }, match[0]));
    done = match.index + match[0].length;
  }
  return [...pieces, line.slice(done)];
}

function paint() {
  const first = Math.max(0, Math.floor(sight.top / LINE_HEIGHT) - 1);
  const faulty = new Set(shownFaults().map((fault) => fault.place?.line));
  const wanting = new Set(state.failure.map((fault) => fault.place?.line));
  const chosen = selectedLines();
  const rows = lines.slice(first, first + sight.height / LINE_HEIGHT + 3).map((line, index) => {
    const number = first + index + 1;
    const isChosen = chosen.some(({ first, last }) => first <= number && number <= last);
    const className = faulty.has(number) ? "faulty" : isChosen ? "chosen" : wanting.has(number) ? "wanting" : "";
    return html("div", { className }, html("code", {}, ...coloured(line)), html("i", {}, String(number)));
  });
  const behind = part("lines");
  behind.style.setProperty("--top", `${first * LINE_HEIGHT - sight.top}px`);
  behind.style.setProperty("--left", `${-sight.left}px`);
  patch(behind, rows);
}

/** That a sheet is still empty is no fault of the user's. */
export function shownFaults() {
  const faults = state.isStopped ? [] : (state.reading?.faults ?? []);
  return faults.filter(({ message }) => !/^(the problem|`members`) is empty/.test(message));
}

/** @param {{ line: number, column: number }} place */
function goTo({ line, column }) {
  const offset = [...lines.slice(0, line - 1), [...(lines[line - 1] ?? "")].slice(0, column - 1).join("")].join(
    "\n",
  ).length;
  box.focus();
  box.setSelectionRange(offset, offset);
  scrollTo(line, line);
  selectAtCaret();
}

/**
 * A fault in words, after a link to its line.
 * @param {import("./types").Fault} fault
 */
export function located(fault) {
  const { place } = fault;
  if (!place) return explained(fault);
  return [
    html("button", { className: "link", onclick: () => goTo(place) }, `Line ${place.line}`),
    " ",
    ...explained(fault),
  ];
}

function listFaults() {
  const faults = shownFaults().map((fault) => html("li", { className: "fault" }, ...located(fault)));
  const warnings = (state.reading?.warnings ?? []).map((warning) =>
    html("li", { className: "warning" }, ...prose(warning)),
  );
  part("faults").replaceChildren(...faults, ...warnings);
}

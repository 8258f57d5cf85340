// Finding and making elements. Strings go in as text, never as markup.

/** How long a notice stays, in milliseconds. */
const NOTICE_TIME = 6000;
let noticeTimer = 0;

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} kind
 */
export function find(id, kind) {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`the page has no ${kind.name} #${id}`);
}

/** @param {string} id */
export const part = (id) => find(id, HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 */
export function html(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * Gives an element new children by the least change, since the browser lays out again whatever is replaced.
 * @param {Element} parent
 * @param {Iterable<Node>} children
 */
export function patch(parent, children) {
  const [olds, news] = [[...parent.childNodes], [...children]];
  news.forEach((child, index) => {
    const old = olds.at(index);
    if (!old) parent.append(child);
    else if (old.isEqualNode(child)) return;
    else if (old instanceof Element && child instanceof Element && old.tagName === child.tagName) {
      for (const name of old.getAttributeNames()) if (!child.hasAttribute(name)) old.removeAttribute(name);
      for (const { name, value } of child.attributes)
        if (old.getAttribute(name) !== value) old.setAttribute(name, value);
      patch(old, child.childNodes);
    } else old.replaceWith(child);
  });
  for (const old of olds.slice(news.length)) old.remove();
}

/**
 * Shows some of the library's HTML in a part of the page.
 * @param {string} id
 * @param {string} innerHTML
 */
export const showIn = (id, innerHTML = "") => patch(part(id), html("div", { innerHTML }).childNodes);

/**
 * One of the library's messages as a sentence, with what stands between backticks set as code.
 * @param {string} message
 */
export function prose(message) {
  const pieces = (message.charAt(0).toUpperCase() + message.slice(1)).split("`");
  return pieces.map((piece, index) => (index % 2 ? html("code", {}, piece) : piece));
}

/** @param {import("./types").Fault} fault */
export function explained({ message, hint }) {
  return [...prose(message), ...(hint ? [" ", html("small", {}, ...prose(hint))] : [])];
}

/**
 * Fills a list of choices, unless it has them already: that would close it under the user's hand.
 * @param {HTMLSelectElement} select
 * @param {string[]} choices
 * @param {string | null} chosen
 * @param {string} none what the choice of none is called
 */
export function offer(select, choices, chosen, none) {
  const values = ["", ...choices];
  if (select.length !== values.length || values.some((value, index) => select.options[index].value !== value)) {
    select.replaceChildren(...values.map((value) => html("option", { value }, value || none)));
  }
  select.value = chosen ?? "";
}

/**
 * Says for a moment why something was not done.
 * @param {import("./types").Fault} fault
 */
export function notify(fault) {
  const notice = part("notice");
  notice.replaceChildren(...explained(fault));
  notice.hidden = false;
  clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(() => (notice.hidden = true), NOTICE_TIME);
}

/**
 * Hands text to the browser to save.
 * @param {string} name
 * @param {string} text
 */
export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// Builds elements. Strings become text nodes, so nobody's text is ever markup.

/** @typedef {Node | string | number | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined | EventListener>} Attributes */

/** @param {Child[]} children */
function nodes(children) {
  return children.flatMap((child) =>
    child instanceof Node ? [child] : child || child === 0 ? [new Text(String(child))] : []);
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes `onclick` and the like take a listener.
 * @param {Child[]} children
 */
export function dress(element, attributes, children = []) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value === false || value === undefined) element.removeAttribute(name);
    else element.setAttribute(name, value === true ? "" : String(value));
  }
  element.append(...nodes(children));
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag @param {Attributes} attributes @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return dress(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} T
 * @param {T} tag @param {Attributes} attributes @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return dress(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * @template {Element} E
 * @param {string} selector @param {new () => E} type
 */
export function find(selector, type) {
  const element = document.querySelector(selector);
  if (element instanceof type) return element;
  throw new Error(`the page has no ${type.name} at ${selector}`);
}

/**
 * Replaces the children. The focus goes to the new one with its `data-key`, or else to a neighbour.
 * @param {Element} parent @param {Child[]} children
 */
export function fill(parent, ...children) {
  const focused = parent.contains(document.activeElement) ? document.activeElement : null;
  parent.replaceChildren(...nodes(children));
  if (!focused || focused === parent) return;
  const key = focused.getAttribute("data-key") ?? "";
  const heir = parent.querySelector(`[data-key="${CSS.escape(key)}"]`) ?? parent.querySelector("[data-key]");
  if (heir instanceof HTMLElement || heir instanceof SVGElement) heir.focus({ preventScroll: true });
}

/**
 * As `fill`, and hides the element if that leaves it empty.
 * @param {HTMLElement} parent @param {Child[]} children
 */
export function show(parent, ...children) {
  fill(parent, ...children);
  parent.hidden = !parent.hasChildNodes();
}

/**
 * As `fill`, for a live region. The same words stay as they are, or a screen reader would say them again.
 * @param {Element} parent @param {Child[]} children
 */
export function say(parent, ...children) {
  const fresh = nodes(children);
  if (fresh.map((node) => node.textContent).join("") !== parent.textContent) fill(parent, ...fresh);
}

/**
 * Unlike `disabled`, this lets a button keep the focus.
 * @param {HTMLElement} button @param {boolean} enabled
 */
export function enable(button, enabled) {
  button.setAttribute("aria-disabled", String(!enabled));
}

/** @param {string} selector @param {() => unknown} act */
export function onClick(selector, act) {
  const button = find(selector, HTMLButtonElement);
  button.addEventListener("click", () => button.getAttribute("aria-disabled") === "true" || act());
  return button;
}

/** @param {string} selector @param {() => unknown} act */
export function onSubmit(selector, act) {
  const form = find(selector, HTMLFormElement);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    act();
  });
  return form;
}

/**
 * Arrow keys move the focus among the items, which are one stop for Tab.
 * @param {Element} parent @param {string} selector
 */
export function rove(parent, selector) {
  parent.addEventListener("keydown", (event) => {
    const step = event instanceof KeyboardEvent ? arrow(event) : 0;
    const items = [...parent.querySelectorAll(selector)];
    const at = items.findIndex((item) => item === event.target);
    const next = items[(at + step + items.length) % items.length];
    if (step === 0 || at < 0 || !(next instanceof HTMLElement || next instanceof SVGElement)) return;
    event.preventDefault();
    for (const item of items) item.setAttribute("tabindex", item === next ? "0" : "-1");
    next.focus();
  });
}

/**
 * 1 for right and down, -1 for left and up, else 0.
 * @param {KeyboardEvent} event
 */
export function arrow(event) {
  if (event.altKey || event.ctrlKey || event.metaKey) return 0;
  return { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key] ?? 0;
}

/** @param {string} name @param {string} text */
export function save(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

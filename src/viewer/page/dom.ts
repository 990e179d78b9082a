/// <reference lib="dom" />

/** Text only ever enters the page as text nodes, through `make` or `textContent`. */

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const element = document.getElementById(id);
  if (element instanceof kind) return element;
  throw new Error(`the page has no ${kind.name} #${id}`);
}

export function part(id: string): HTMLElement {
  return byId(id, HTMLElement);
}

export function button(id: string): HTMLButtonElement {
  return byId(id, HTMLButtonElement);
}

export type Child = Node | string | false | undefined;

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(Object.assign(document.createElement(tag), { className }), ...children);
}

export function fill<Kind extends HTMLElement>(element: Kind, ...children: Child[]): Kind {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.?]$/.test(text) ? "" : ".");
}

/** Leaves the element alone if it would look the same, so that it keeps the focus and is not read out again. */
export function update(element: HTMLElement, children: readonly Child[]): void {
  const fresh = make("div", "", ...children);
  if (fresh.innerHTML === element.innerHTML) return;
  const focused = [...element.querySelectorAll("button")].findIndex((each) => each === document.activeElement);
  fill(element, ...fresh.childNodes).querySelectorAll("button")[focused]?.focus();
}

export function input(id: string): HTMLInputElement {
  return byId(id, HTMLInputElement);
}

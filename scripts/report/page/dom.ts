// Builds elements. Strings always become text, never markup.

export type Child = Node | string | undefined | false;

/** `selector` is a tag with its classes, such as `div.frame.dirty`. */
export function element(selector: string, ...children: Child[]): HTMLElement {
  const [tag, ...classes] = selector.split('.');
  const node = document.createElement(tag);
  node.classList.add(...classes.filter((name) => name !== ''));
  fill(node, children);
  return node;
}

export function fill(node: HTMLElement, children: readonly Child[]): void {
  node.replaceChildren(...children.filter((child) => child !== undefined && child !== false));
}

export function withAttributes<T extends HTMLElement>(node: T, attributes: Record<string, string | number>): T {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  return node;
}

export function button(selector: string, title: string, onClick: () => void, ...children: Child[]): HTMLElement {
  const node = withAttributes(element(`button${selector}`, ...children), { title });
  node.addEventListener('click', onClick);
  return node;
}

export const panel = (name: string, title: Child, ...children: Child[]): HTMLElement =>
  element(`section.panel.${name}`, element('h2', title), ...children);

export const table = (header: readonly string[], rows: readonly (readonly Child[])[]): HTMLElement =>
  element(
    'table',
    element('tr', ...header.map((title) => element('th', title))),
    ...rows.map((row) => element('tr', ...row.map((cell) => element('td', cell)))),
  );

export const pageLabel = (pageNumber: number): string => `0x${pageNumber.toString(16)}`;

export const embeddedData = <T>(): T => JSON.parse(document.getElementById('data')!.textContent);

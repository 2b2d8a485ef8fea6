export type Child = Node | string | false | undefined;
export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

const isPresent = (child: Child): child is Node | string => child !== false && child !== undefined;

/** Replaces an element's content. Strings always become text, never markup. */
export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter(isPresent));
}

/** Builds an element. An attribute that is false or undefined is left out. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) element.setAttribute(name, value === true ? '' : String(value));
  }
  fill(element, ...children);
  return element;
}

/** A quiet action that reads as a link. */
export function linkButton(label: string, onClick: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const button = el('button', { type: 'button', class: 'link', ...attributes }, label);
  button.addEventListener('click', onClick);
  return button;
}

/** The little that the pages need of the DOM. Nothing here parses markup, so text always stays text. */

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function all<Kind extends HTMLElement = HTMLElement>(selector: string, within: ParentNode): Kind[] {
  return [...within.querySelectorAll<Kind>(selector)];
}

export type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** Shows a text, or hides the element if there is none. An unchanged text is not announced again. */
export function say(target: HTMLElement, text = ""): void {
  if (target.textContent !== text) target.textContent = text;
  target.hidden = text === "";
}

export function isWithin({ target }: Event, selector: string): boolean {
  return target instanceof Element && target.closest(selector) !== null;
}

export function isTyping(event: Event): boolean {
  return isWithin(event, "input:not([type=radio]), textarea");
}

export function oncePerFrame(render: () => void): () => void {
  let isDue = false;
  return () => {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      render();
    });
  };
}

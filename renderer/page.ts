// What all the pages share: frames in, elements out.
import type { Bridge } from "../app/view.ts";

export const bridge: Bridge = (window as unknown as { bridge: Bridge }).bridge;

/** Strings become text nodes, and so stay text whatever they hold. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string | undefined)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children.filter((child) => child !== undefined));
  return made;
}

let applied = "";

export function applyVariables(variables: Record<string, string>): void {
  if (JSON.stringify(variables) === applied) return;
  applied = JSON.stringify(variables);
  for (const [name, value] of Object.entries(variables)) document.documentElement.style.setProperty(`--${name}`, value);
}

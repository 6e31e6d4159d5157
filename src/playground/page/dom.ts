/** Builds the page's elements. A string always becomes a text node, so nothing in a formula can be markup. */
import type { Move, Side } from '../messages.js';

export type Child = Node | string | false | undefined;

export const SIGNS: Readonly<Record<Side, string>> = { exists: '∃', forall: '∀' };

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], 'innerHTML' | 'outerHTML'>> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(Object.assign(document.createElement(tag), properties), ...children);
}

export function fill<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
  return parent;
}

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

export function button(label: string, onclick: () => void): HTMLButtonElement {
  return element('button', { type: 'button', onclick }, label);
}

export function note(...children: Child[]): HTMLElement {
  return element('p', { className: 'note' }, ...children);
}

export function sign(side: Side): HTMLElement {
  return element('span', { className: `sign ${side}` }, SIGNS[side]);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A move as `heap = 4`, `take = 4`. */
export function valueList({ side, values: { items, more } }: Move): HTMLElement {
  return element(
    'ul',
    { className: `values ${side}` },
    ...items.map(([name, value]) => element('li', {}, `${name} = `, element('b', {}, String(value)))),
    more > 0 && element('li', { className: 'more' }, `and ${counted(more, 'other')}`),
  );
}

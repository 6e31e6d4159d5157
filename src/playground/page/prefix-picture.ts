/** The prefix as a row of bars, ∃ above the line and ∀ below it, and then the names in its first blocks. */
import type { BlockOutline, Excerpt } from '../messages.js';
import { type Child, counted, element, note, sign, SIGNS } from './dom.js';

const MOST_NAMED_BLOCKS = 4;
/** With more bars than this, their numbers no longer fit on a phone. */
const MOST_NUMBERED_BARS = 12;

const sizeOf = ({ names }: BlockOutline): number => names.items.length + names.more;
const namesIn = ({ names }: BlockOutline): string =>
  names.items.join(', ') + (names.more > 0 ? ` and ${counted(names.more, 'other')}` : '');

export function prefixPicture({ items: blocks, more }: Excerpt<BlockOutline>): Child[] {
  if (blocks.length === 0) return [note('The formula has no variable.')];
  const count = blocks.length + more;
  const largest = Math.max(...blocks.map(sizeOf));
  const bars = blocks.map((block) => {
    const title = `${SIGNS[block.side]} ${namesIn(block)}`;
    const number = blocks.length <= MOST_NUMBERED_BARS && String(sizeOf(block));
    const bar = element('span', { className: `bar ${block.side}`, title }, number);
    bar.style.setProperty('--size', String(Math.log1p(sizeOf(block)) / Math.log1p(largest)));
    return bar;
  });
  const caption =
    `${counted(count, 'block')}, outermost first. A taller bar has more variables.` +
    (more > 0 ? ` The first ${blocks.length} are drawn.` : '');
  return [
    element(
      'div',
      { className: 'chart', role: 'img', ariaLabel: `A bar for each of ${counted(blocks.length, 'block')}` },
      element('div', { className: 'axis' }, sign('exists'), sign('forall')),
      element('div', { className: 'bars' }, ...bars),
    ),
    element(
      'ol',
      { className: 'blocks' },
      ...blocks
        .slice(0, MOST_NAMED_BLOCKS)
        .map((block) => element('li', {}, sign(block.side), namesIn(block))),
      count > MOST_NAMED_BLOCKS && element('li', {}, '…'),
    ),
    note(caption),
  ];
}

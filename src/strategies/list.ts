/** Lists the existential player's strategies, one at a time. The base is optimal, so no choice is a dead end. */
import { type Literal, negative, positive } from '../formula/literal.js';
import { EXISTS } from '../formula/prefix.js';
import { InputError } from '../work/errors.js';
import { allowedAfter, type LiteralBase, showLiteral } from './base.js';

export interface StrategyTree {
  /** The literals to play now. */
  readonly play: readonly string[];
  /** What follows each value of the opponent's next variable; nothing once the player has no variable left. */
  readonly replies: readonly { readonly to: string; readonly reply: StrategyTree }[];
}

/** It also bounds the depth of the recursion below, since every level doubles a tree. */
const MAX_TREE_LITERALS = 2 ** 18;

export function* listStrategies(base: LiteralBase): Generator<StrategyTree> {
  if (base.winner !== EXISTS) return;
  const last = base.blocks.findLast((block) => block.player === EXISTS)?.last ?? 0;
  checkTreeSize(base, last);
  // An odometer over the places that offer two moves, in the order in which a tree is built.
  const choices: number[] = [];
  const history: Literal[] = [];
  let place = 0;
  const build = (): StrategyTree => {
    const start = history.length;
    while (history.length < last && base.player[history.length + 1] === EXISTS) {
      const allowed = allowedAfter(base, history);
      history.push(allowed[allowed.length > 1 ? (choices[place++] ??= 0) : 0]);
    }
    const play = history.slice(start).map((literal) => showLiteral(base, literal));
    const next = history.length + 1;
    const replies = (next > last ? [] : [negative(next), positive(next)]).map((literal) => {
      history.length = next - 1;
      history.push(literal);
      return { to: showLiteral(base, literal), reply: build() };
    });
    return { play, replies };
  };
  for (;;) {
    history.length = place = 0;
    yield build();
    choices.length = choices.lastIndexOf(0) + 1;
    if (choices.length === 0) return;
    choices[choices.length - 1] = 1;
  }
}

export function* treeLines({ play, replies }: StrategyTree, indent = '  '): Generator<string> {
  if (play.length > 0) yield `${indent}play ${play.join(' ')}`;
  for (const { to, reply } of replies) {
    yield `${indent}if ${to}:`;
    yield* treeLines(reply, `${indent}  `);
  }
}

function checkTreeSize({ player }: LiteralBase, last: number): void {
  let size = 0;
  for (let variable = last; variable > 0; variable--)
    size = (size + 1) * (player[variable] === EXISTS ? 1 : 2);
  if (size > MAX_TREE_LITERALS) {
    throw new InputError(
      `one strategy would list more than ${MAX_TREE_LITERALS} literals, which is the limit`,
    );
  }
}

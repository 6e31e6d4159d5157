/** A matrix as constraints `(x o y) <-> z` over literals, with a new innermost existential z for each. */
import { IntVector } from '../collections/int-vector.js';
import { type Literal, negate, positive } from '../formula/literal.js';
import { Multiplexers } from '../formula/multiplexer.js';
import { EXISTS, type Prefix } from '../formula/prefix.js';
import type { Meter, Task } from '../work/task.js';
import type { MatrixCircuit } from './raise.js';

/** A connective is its truth table: bit `2 * x + y` is the value of `x o y`. */
export const IMPLIES = 0b1011;
export const XOR = 0b0110;

/** Triple `i` has the literals `literals[3 * i .. 3 * i + 3)`, the last being the variable `inputCount + 1 + i`. */
export interface Triples {
  readonly inputCount: number;
  /** By variable, those of the triples included. */
  readonly player: Uint8Array;
  readonly connectives: Int32Array;
  readonly literals: Int32Array;
  /** The literal that must hold. */
  readonly root: Literal;
}

/** Stored derivations refer to the numbering that this gives without `xor`: a change needs a new version of theirs. */
export function* decompose(
  prefix: Prefix,
  { gates, output }: MatrixCircuit,
  { xor }: { xor: boolean },
  meter: Meter,
): Task<Triples> {
  const { inputCount } = gates;
  const connectives = new IntVector();
  const literals = new IntVector();
  const add = (connective: number, x: Literal, y: Literal): Literal => {
    connectives.push(connective);
    literals.pushAll([x, y, positive(inputCount + connectives.length)]);
    return literals.last();
  };
  const multiplexers = new Multiplexers(gates);
  const xorOperands = (node: number): Literal[] | undefined => {
    const choice = xor ? multiplexers.at(node) : undefined;
    return choice && choice[1] === negate(choice[2]) ? [choice[0], choice[2]] : undefined;
  };
  const needed = new Uint8Array(gates.nodeCount);
  needed[output >> 1] = 1;
  for (let node = gates.nodeCount - 1; node > inputCount; node--) {
    if (needed[node])
      for (const operand of xorOperands(node) ?? gates.operandsOf(node)) needed[operand >> 1] = 1;
    if (meter.spend(10)) yield;
  }

  const images = new Int32Array(gates.nodeCount).map((_, node) => positive(node));
  const imageOf = (edge: Literal): Literal => images[edge >> 1] ^ (edge & 1);
  for (let node = inputCount + 1; node < gates.nodeCount; node++) {
    if (!needed[node]) continue;
    const parity = xorOperands(node);
    const queue = Array.from(parity ?? gates.operandsOf(node), imageOf);
    if (parity) queue.push(add(XOR, queue[0], queue[1]));
    // Pairing from a queue makes a balanced tree, so a value passes few triples on its way up.
    for (let i = 0; !parity && i + 1 < queue.length; i += 2) {
      queue.push(negate(add(IMPLIES, queue[i], negate(queue[i + 1]))));
      if (meter.spend(10)) yield;
    }
    images[node] = queue[queue.length - 1];
    if (meter.spend(20)) yield;
  }
  const player = new Uint8Array(inputCount + connectives.length + 1).fill(EXISTS);
  player.set(prefix.player.subarray(0, inputCount + 1));
  return {
    inputCount,
    player,
    connectives: connectives.view(),
    literals: literals.view(),
    root: imageOf(output),
  };
}

/** The triples of the negated formula. */
export function dual(triples: Triples): Triples {
  const turned = (player: number, variable: number): number =>
    variable > 0 && variable <= triples.inputCount ? player ^ 1 : player;
  return { ...triples, player: triples.player.map(turned), root: negate(triples.root) };
}

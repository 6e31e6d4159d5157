/**
 * Skolem and Herbrand functions from the wins of a linear tree: each scope plays the first of its winning
 * moves whose reason holds. Whatever the opponent replies, the reason of some win further in holds in turn.
 */
import { finishStrategy, type Strategy } from '../../../certificates/strategy.js';
import type { Literal } from '../../../formula/literal.js';
import type { Player, Prefix } from '../../../formula/prefix.js';
import type { Task } from '../../../work/task.js';
import { buildDecisionList, type Case } from '../../shared/circuits/decision-list.js';
import type { ScopeTree, Scope } from './scope-tree.js';

interface Win {
  readonly reason: Int32Array;
  /** The constant that each of the scope's inputs took. */
  readonly move: Uint8Array;
}

export class WinLog {
  private readonly wins: Win[][];

  constructor(private readonly tree: ScopeTree) {
    this.wins = tree.scopes.map(() => []);
  }

  record({ index, inputs }: Scope, reason: readonly Literal[]): void {
    const values = new Uint8Array(inputs.length);
    for (let i = 0; i < inputs.length; i++) values[i] = this.tree.values[inputs[i]];
    this.wins[index].push({ reason: Int32Array.from(reason), move: values });
    this.tree.meter.ticks += 30 + inputs.length + reason.length;
  }

  /** The tree is of no use afterwards, since the gates that it adds are not layered. */
  *strategyOf(player: Player, prefix: Prefix): Task<Strategy> {
    const { circuit, meter } = this.tree;
    const functions = new Int32Array(prefix.variableCount + 1);
    for (const [depth, block] of prefix.blocks.entries()) {
      if (block.player !== player) continue;
      const cases: Case[] = [];
      for (const { reason, move } of this.wins[depth]) {
        cases.push({ condition: circuit.andAll(reason), move });
        if (meter.spend(30 + 3 * reason.length)) yield;
      }
      yield* buildDecisionList(circuit, block, cases, functions, meter);
    }
    return yield* finishStrategy(prefix, { player, circuit, functions }, meter);
  }
}

/**
 * Many strategies play the first case of a list that applies. That shows as a chain of gates, each saying that no
 * case has applied so far. A play that beats the strategy passes them all, which is best learned one case at a time.
 * A case mostly applies if a copy of the matrix, with its move put in, is won. So the copy is tied to the matrix first.
 */
import { type Literal, negate, positive } from '../formula/literal.js';
import type { SatSolver } from '../sat/solver.js';
import type { Meter, Task } from '../work/task.js';
import { Copies } from './copies.js';
import { probe } from './lemmas.js';
import type { Question } from './question.js';

const SHORTEST_LIST = 4;
const MOST_LISTS = 6;
const FEWEST_COPIES = 8;
const TICKS_FOR_A_COPY = 5000;
const TICKS_FOR_A_FIRST_TRY = 20_000;

interface Chain {
  readonly links: readonly Literal[];
  /** So many links are known to hold. */
  known: number;
  /** Whether the last link that was hard had a copy to tie. */
  hasCopies: boolean;
}

export class Lists {
  private readonly chains: Chain[];
  private copies?: Copies;

  constructor(
    private readonly question: Question,
    private readonly solver: SatSolver,
    private readonly meter: Meter,
  ) {
    this.chains = longestChains(question).map((links) => ({ links, known: 0, hasCopies: false }));
    meter.ticks += 2 * question.circuit.operands.length;
  }

  /** Follows each chain until a link takes more than `budget` ticks. True if that has found a model. */
  *advance(budget: number): Task<boolean> {
    const { solver, meter } = this;
    for (const chain of this.chains) {
      for (; chain.known < chain.links.length; chain.known++) {
        const applies = negate(chain.links[chain.known]);
        let possible = yield* probe(
          solver,
          [applies],
          chain.hasCopies ? TICKS_FOR_A_FIRST_TRY : budget,
          meter,
        );
        if (possible === undefined) {
          const hadCopies = chain.hasCopies;
          chain.hasCopies =
            (yield* this.tieCopies(chain.links.slice(0, chain.known), applies)) >= FEWEST_COPIES;
          if (hadCopies || chain.hasCopies) possible = yield* probe(solver, [applies], budget, meter);
        }
        if (possible) return true;
        if (possible === undefined) break;
      }
    }
    return false;
  }

  /** Returns the number of gates that have a copy. */
  private *tieCopies(passed: readonly Literal[], applies: Literal): Task<number> {
    const { question, solver, meter } = this;
    this.copies ??= yield* new Copies(question.circuit, question.used, meter).prepared();
    const pairs = yield* this.copies.where([...passed, applies]);
    for (let i = 0; i < pairs.length && !solver.isFact(negate(applies)); i += 2) {
      yield* probe(solver, [applies, pairs[i], negate(pairs[i + 1])], TICKS_FOR_A_COPY, meter);
      yield* probe(solver, [applies, negate(pairs[i]), pairs[i + 1]], TICKS_FOR_A_COPY, meter);
    }
    return pairs.length / 2;
  }
}

/** Rows of gates, each an operand of the next, that share no gate. */
function longestChains({ circuit, used }: Question): Literal[][] {
  const previous = new Int32Array(used.length);
  const lengths = new Int32Array(used.length);
  const starts = circuit.starts.data;
  const ends: number[] = [];
  for (let node = circuit.inputCount + 1; node < used.length; node++) {
    if (!used[node]) continue;
    for (let i = starts[node]; i < starts[node + 1]; i++) {
      const operand = circuit.operands.data[i];
      if ((operand & 1) === 0 && lengths[operand >> 1] > lengths[previous[node]])
        previous[node] = operand >> 1;
    }
    lengths[node] = lengths[previous[node]] + 1;
    if (lengths[node] > SHORTEST_LIST) ends.push(node);
  }
  const chains: Literal[][] = [];
  const isTaken = new Uint8Array(used.length);
  for (const end of ends.sort((a, b) => lengths[b] - lengths[a])) {
    // The last gate uses the chain, and is no link of it.
    const links: Literal[] = [];
    let node = previous[end];
    for (; node !== 0 && !isTaken[node]; node = previous[node]) {
      isTaken[node] = 1;
      links.push(positive(node));
    }
    if (node !== 0) continue;
    // The first gate may stand for two cases.
    const first = circuit.operandsOf(links[links.length - 1] >> 1);
    chains.push([...(first.length === 2 ? first : []), ...links.reverse()]);
    if (chains.length === MOST_LISTS) break;
  }
  return chains;
}

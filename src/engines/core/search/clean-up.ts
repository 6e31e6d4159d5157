/** Forgets learned constraints, and closes the gaps that they leave in the store. */
import type { IntVector } from '../../../collections/int-vector.js';
import type { Player } from '../../../formula/prefix.js';
import type { SearchOptions } from './options.js';
import {
  type Constraint,
  FLAGS,
  GARBAGE,
  HEADER,
  PASSING,
  SIZE,
  type Store,
  USED,
  WATCHED,
} from './store.js';
import type { Trail } from './trail.js';

/** The share of the first limit by which a player's limit rises at each of its clean-ups. */
const GROWTH = 0.1;
const LONGEST_KEPT_FOR_GOOD = 3;

export class CleanUp {
  /** By owner: the constraints learned since its last clean-up, and those that survived it. */
  private readonly held = [0, 0];
  private readonly limit: number[];
  /** The store holds input constraints before this offset. */
  firstLearned: Constraint = 0;

  constructor(
    private readonly store: Store,
    private readonly trail: Trail,
    private readonly options: SearchOptions,
  ) {
    this.limit = [options.keep, options.keep];
  }

  /** Counts a new constraint, and tells whether its owner holds too many. */
  isDueAfter(owner: Player): boolean {
    return ++this.held[owner] > this.limit[owner];
  }

  /** The caller must watch all constraints anew. `roots` are the unwatched ones that hold from level 0. */
  run(owner: Player, roots: IntVector): void {
    const { store, trail } = this;
    const { data } = store;
    const candidates: Constraint[] = [];
    for (
      let constraint = this.firstLearned;
      constraint < store.length;
      constraint = store.endOf(constraint)
    ) {
      const flags = data[constraint + FLAGS];
      if (flags & PASSING) data[constraint + FLAGS] |= GARBAGE;
      else if (flags & WATCHED && store.ownerOf(constraint) === owner) {
        if (data[constraint + SIZE] > LONGEST_KEPT_FOR_GOOD) candidates.push(constraint);
      }
    }
    for (const constraint of this.chooseVictims(candidates)) data[constraint + FLAGS] |= GARBAGE;
    for (let at = 0; at < trail.size; at++) {
      const reason = trail.reason[trail.literals[at] >> 1];
      if (reason > 0) data[reason + FLAGS] &= ~GARBAGE;
    }
    this.compact(roots);
    this.held[owner] = candidates.length >> 1;
    this.limit[owner] = Math.max(this.limit[owner], this.held[owner]) + Math.ceil(GROWTH * this.options.keep);
  }

  private chooseVictims(candidates: Constraint[]): Constraint[] {
    const { store, trail } = this;
    const { data } = store;
    const { relevance } = this.options;
    if (relevance === 0) {
      return candidates
        .sort((a, b) => data[a + USED] - data[b + USED] || a - b)
        .slice(0, candidates.length >> 1);
    }
    return candidates.filter((constraint) => {
      let open = 0;
      for (let i = constraint + HEADER; i < store.endOf(constraint); i++)
        if (trail.value[data[i]] === 0) open++;
      return open > relevance;
    });
  }

  private compact(roots: IntVector): void {
    const { store, trail, firstLearned } = this;
    const { data } = store;
    const moved = new Map<Constraint, Constraint>();
    let to = firstLearned;
    for (let from = firstLearned, end: number; from < store.length; from = end) {
      end = store.endOf(from);
      if (data[from + FLAGS] & GARBAGE) continue;
      moved.set(from, to);
      data.copyWithin(to, from, end);
      to += end - from;
    }
    store.length = to;
    for (let at = 0; at < trail.size; at++) {
      const variable = trail.literals[at] >> 1;
      if (trail.reason[variable] >= firstLearned) trail.reason[variable] = moved.get(trail.reason[variable])!;
    }
    for (let i = 0; i < roots.length; i++)
      if (roots.data[i] >= firstLearned) roots.data[i] = moved.get(roots.data[i])!;
  }
}

/** What the user of an incremental solver has said so far, in the user's own numbers. */
import { MAX_VARIABLE_NUMBER } from '../../formula/builder.js';
import type { Circuit } from '../../formula/circuit.js';
import type { Literal } from '../../formula/literal.js';
import { EXISTS, type Player } from '../../formula/prefix.js';
import { InputError } from '../../work/errors.js';

interface GrowingBlock {
  readonly player: Player;
  readonly numbers: number[];
}

/** A circuit that must be true. Its input `i` is the variable `numbers[i - 1]`. */
export interface Constraint {
  readonly gates: Circuit;
  readonly output: Literal;
  readonly numbers: readonly number[];
}

/** The clauses and constraints added since a `push`, or before the first. */
export type Frame = (number[] | Constraint)[];

/** A call that throws changes nothing. */
export class IncrementalFormula {
  /** Outermost first. None is empty, and neighbours differ in player. */
  readonly blocks: GrowingBlock[] = [];
  readonly frames: Frame[] = [[]];
  /** Changes whenever the formula may have. */
  revision = 0;
  private readonly blockOf = new Map<number, GrowingBlock>();

  get variableCount(): number {
    return this.blockOf.size;
  }

  get outerPlayer(): Player {
    return this.blocks.at(0)?.player ?? EXISTS;
  }

  has(number: number): boolean {
    return this.blockOf.has(number);
  }

  /** A variable in no block is about to become existential. */
  playerOf(number: number): Player {
    return this.blockOf.get(number)?.player ?? EXISTS;
  }

  isOutermost(number: number): boolean {
    return this.has(number) && this.blockOf.get(number) === this.blocks[0];
  }

  quantify(player: Player, numbers: readonly number[]): void {
    this.checkNew(numbers);
    if (numbers.length === 0) return;
    if (this.blocks.at(-1)?.player !== player) this.blocks.push({ player, numbers: [] });
    this.bind(this.blocks.at(-1)!, numbers);
  }

  extendBlock(member: number, numbers: readonly number[]): void {
    const block = this.blockOf.get(member);
    if (!block) throw new InputError(`variable ${member} is in no block`);
    this.checkNew(numbers);
    this.bind(block, numbers);
  }

  addClause(clause: number[]): void {
    this.bindFree(clause);
    this.frames.at(-1)!.push(clause);
  }

  addConstraint(constraint: Constraint, frame = this.frames.length - 1): void {
    this.bindFree(constraint.numbers);
    this.frames[frame].push(constraint);
  }

  push(): void {
    this.frames.push([]);
    this.revision++;
  }

  pop(): void {
    if (this.frames.length === 1) throw new InputError('there is no push for this pop to undo');
    this.frames.pop();
    this.revision++;
  }

  checkAssumptions(literals: readonly number[]): void {
    for (const literal of literals) {
      checkLiteral(literal);
      if (!this.isOutermost(Math.abs(literal)))
        throw new InputError(`cannot assume ${literal}: its variable is not in the outermost block`);
    }
  }

  private bindFree(literals: readonly number[]): void {
    literals.forEach(checkLiteral);
    const free = new Set(literals.map(Math.abs).filter((number) => !this.blockOf.has(number)));
    if (free.size > 0 && this.blocks.at(0)?.player !== EXISTS)
      this.blocks.unshift({ player: EXISTS, numbers: [] });
    this.bind(this.blocks[0], free);
  }

  private checkNew(numbers: readonly number[]): void {
    const seen = new Set<number>();
    for (const number of numbers) {
      if (!isLiteral(number) || number < 0) throw new InputError(`${number} is not a variable`);
      if (this.blockOf.has(number) || seen.has(number))
        throw new InputError(`variable ${number} is already in use`);
      seen.add(number);
    }
  }

  private bind(block: GrowingBlock, numbers: Iterable<number>): void {
    this.revision++;
    for (const number of numbers) {
      block.numbers.push(number);
      this.blockOf.set(number, block);
    }
  }
}

function isLiteral(value: number): boolean {
  return Number.isInteger(value) && value !== 0 && Math.abs(value) <= MAX_VARIABLE_NUMBER;
}

function checkLiteral(value: number): void {
  if (!isLiteral(value)) throw new InputError(`${value} is not a literal`);
}

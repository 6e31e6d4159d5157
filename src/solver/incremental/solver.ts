/** The library's solver for many related questions about one changing formula. */
import { ABSTRACTION_OPTIONS } from '../../engines/core/abstraction/options.js';
import type { Values } from '../../formula/domain.js';
import { isFormula } from '../../formula/formula.js';
import { EXISTS, FORALL, type Player } from '../../formula/prefix.js';
import { type Expression, flattened, isCompound, type Many } from '../../formula/term.js';
import { formulaFrom, type FormulaSource } from '../../input/given.js';
import { isList, listOf, ownArguments, warn, warnOfExtra } from '../../work/arguments.js';
import { createContext, type Stats } from '../../work/context.js';
import { deadlineIn, drive, type Limits } from '../../work/drive.js';
import { InputError, OptionError, QbfError, Stopped, type StopReason } from '../../work/errors.js';
import { LIMIT_OPTIONS, optionsOf, recordOf } from '../../work/option-bag.js';
import { readOptions } from '../../work/options.js';
import type { Task } from '../../work/task.js';
import { IncrementalFormula } from './formula.js';
import { IncrementalTree } from './scope-tree.js';
import { type Assumption, IncrementalNames, type NamedMove, type VariableName } from './names.js';

export interface IncrementalQuery {
  /** Literals of the outermost block that its player must play, in this call only. */
  readonly assumptions?: Iterable<number>;
  /** In seconds. */
  readonly timeout?: number;
  readonly signal?: AbortSignal;
}

export interface IncrementalResult<Given extends Assumption = number> {
  readonly answer: 'true' | 'false' | 'unknown';
  /** The answer as a boolean, and absent if it is unknown. */
  readonly truth?: boolean;
  /** Why there is no answer. */
  readonly reason?: StopReason;
  /** Where the outermost player wins: a winning literal for each numbered variable of that block. */
  readonly witness?: number[];
  /** The rest of that move: the values of the block's named variables. */
  readonly values?: Values;
  /** Where that player loses: some of the assumptions, which lose by themselves. A value by name is `move=4`. */
  readonly failed?: Given[];
}

export interface NamedQuery extends Omit<IncrementalQuery, 'assumptions'> {
  /** Literals of any kind, or values by name. */
  readonly assumptions?: Iterable<Assumption> | Readonly<Values>;
}

/** The assumptions may also come first, by themselves. */
type Query = [query?: NamedQuery] | [assumptions: Iterable<Assumption>, limits?: NamedQuery];

type Literals = Assumption | Iterable<Assumption>;

/** A variable is a DIMACS number, a name or a typed variable. One in no block is existential and outermost. */
export class IncrementalSolver {
  private readonly formula = new IncrementalFormula();
  private readonly names = new IncrementalNames(this.formula);
  private readonly context = createContext();
  private tree?: IncrementalTree;
  private busy = false;

  /** Starts from a formula, if one is given. */
  constructor(source?: FormulaSource, ...extra: []) {
    warnOfExtra('new IncrementalSolver', extra);
    if (source === undefined || source === null) return;
    if (source.constructor !== Object || isFormula(source) || isCompound(source))
      this.names.load(formulaFrom(source));
    else if (Object.keys(source).length > 0)
      warn('new IncrementalSolver takes no options: give limits to its solve');
  }

  /** Counters over all calls so far. */
  get stats(): Stats {
    return { ...this.context.stats };
  }

  /** Quantifies variables inside all that have been so far. */
  exists(...variables: Many<VariableName>[]): this {
    return this.quantify(EXISTS, variables);
  }

  forall(...variables: Many<VariableName>[]): this {
    return this.quantify(FORALL, variables);
  }

  /** Adds new variables to the block that holds `member`. */
  extendBlock(member: VariableName, ...variables: Many<VariableName>[]): this {
    const { formula, names } = this;
    const number = names.numberOf(member);
    const bind = (numbers: number[]): void => formula.extendBlock(number, numbers);
    return this.change(() => names.declare(formula.playerOf(number), flattened(variables), bind));
  }

  clause(...literals: Literals[]): this {
    return this.change(() => this.names.addClause(listOf('clause', literals)));
  }

  addClause(...literals: [literals: Iterable<Assumption>]): this {
    if (!literals[0]) throw new InputError('addClause takes a list of literals');
    return this.change(() => this.names.addClause(listOf('addClause', literals)));
  }

  /** Demands that formulas without quantifiers hold. */
  add(...formulas: Many<Expression>[]): this {
    return this.change(() =>
      this.names.add({ operator: 'and', operands: flattened(ownArguments(formulas)) }),
    );
  }

  /** Opens a frame. The matching `pop` removes the clauses and formulas added since; variables stay. */
  push(...extra: []): this {
    warnOfExtra('push', extra, ': it opens one frame');
    return this.change(() => this.formula.push());
  }

  pop(...extra: []): this {
    warnOfExtra('pop', extra, ': it closes one frame');
    return this.change(() => this.formula.pop());
  }

  /** A call that runs into its limit answers `unknown`, and the next goes on from what it has learned. */
  solve(
    ...query: [query?: IncrementalQuery] | [assumptions: Iterable<number>, limits?: IncrementalQuery]
  ): Promise<IncrementalResult>;
  solve(...query: Query): Promise<IncrementalResult<Assumption>>;
  async solve(...query: Query): Promise<IncrementalResult<Assumption>> {
    const { given, literals, limits } = this.read('solve', query);
    try {
      const { truth, witness, failed } = await this.run(this.currentTree().play(literals.flat()), limits);
      const answer = { answer: `${truth}`, truth } as const;
      if (witness) return { ...answer, ...this.names.read(witness).move };
      const blamed = new Set(failed);
      const isBlamed = (index: number): boolean =>
        literals[index].filter((one) => blamed.delete(one)).length > 0;
      return { ...answer, failed: given.filter((_, index) => isBlamed(index)) };
    } catch (error) {
      if (error instanceof Stopped) return { answer: 'unknown', reason: error.reason };
      throw error;
    }
  }

  /**
   * Every assignment of the outermost block that holds the assumptions and wins for its player, once.
   * Throws `Stopped` at a limit, so that a list cut short is never taken for the whole.
   */
  async *winningMoves(...query: Query): AsyncGenerator<number[], void, void> {
    for await (const { witness, values } of this.list('winningMoves', query)) {
      if (values)
        throw new QbfError('the outermost block has named variables: list its moves with winningValues');
      yield witness;
    }
  }

  /** The same moves as values by name. A numbered variable has its number for a name. */
  async *winningValues(...query: Query): AsyncGenerator<Values, void, void> {
    for await (const { witness, values } of this.list('winningValues', query))
      yield { ...Object.fromEntries(witness.map((literal) => [Math.abs(literal), literal > 0])), ...values };
  }

  private async *list(caller: string, query: Query): AsyncGenerator<NamedMove, void, void> {
    const { literals, limits } = this.read(caller, query);
    const { revision } = this.formula;
    const tree = this.currentTree();
    const listing = tree.addSwitch();
    for (;;) {
      const { witness } = await this.run(tree.play(literals.flat(), listing), limits);
      if (!witness) return;
      const { move, isInDomains } = this.names.read(witness);
      if (isInDomains) yield move;
      if (this.formula.revision !== revision)
        throw new QbfError('the formula changed while its moves were listed');
      await this.run(tree.forbid(witness, listing), limits);
    }
  }

  private quantify(player: Player, variables: readonly Many<VariableName>[]): this {
    const bind = (numbers: number[]): void => this.formula.quantify(player, numbers);
    return this.change(() => this.names.declare(player, flattened(ownArguments(variables)), bind));
  }

  private change(edit: () => void): this {
    this.checkIdle();
    edit();
    return this;
  }

  private checkIdle(): void {
    if (this.busy) throw new QbfError('the solver is still busy with a call: await it first');
  }

  /** `literals` holds, for each given assumption, the signed numbers that it comes to. */
  private read(
    caller: string,
    query: readonly unknown[],
  ): { given: Assumption[]; literals: number[][]; limits: Limits } {
    this.checkIdle();
    const { given, timeout, signal } = queryOf(caller, ownArguments(query));
    if (timeout !== undefined && !(typeof timeout === 'number' && timeout >= 0))
      throw new OptionError(`timeout takes a number of seconds, not '${timeout}'`);
    const literals = given.map((assumption) => this.names.literalsOf(assumption));
    this.formula.checkAssumptions(literals.flat());
    return { given, literals, limits: { deadline: deadlineIn(timeout), signal } };
  }

  private currentTree(): IncrementalTree {
    if (!this.tree?.canFollow)
      this.tree = new IncrementalTree(this.formula, readOptions(ABSTRACTION_OPTIONS, {}), this.context);
    return this.tree;
  }

  private async run<Result>(task: Task<Result>, limits: Limits): Promise<Result> {
    this.checkIdle();
    this.busy = true;
    try {
      return await drive(task, this.context.meter, limits);
    } catch (error) {
      // Limits strike at pauses, where the tree is whole. A failed allocation can strike anywhere.
      if (!(error instanceof Stopped) || error.reason === 'memory') this.tree = undefined;
      throw error;
    } finally {
      this.busy = false;
    }
  }
}

function queryOf(caller: string, given: readonly unknown[]): IncrementalQuery & { given: Assumption[] } {
  const isAssumption = (item: unknown): boolean =>
    isCompound(item) || ['number', 'string'].includes(typeof item);
  const count = given.findLastIndex((item) => isList(item) || isAssumption(item)) + 1;
  const table = { assumptions: 'any', ...LIMIT_OPTIONS } as const;
  const { assumptions = [], ...limits } = optionsOf(caller, given.slice(count) as [NamedQuery?], table);
  const items = [...given.slice(0, count), assumptions].flatMap((item) => {
    if (isAssumption(item) || typeof item !== 'object') return [item];
    if (isList(item) && !(item instanceof Map)) return Array.from(item);
    return Object.entries(recordOf(item!)).map(([name, value]) => `${name}=${value}`);
  });
  return { ...limits, given: items as Assumption[] };
}

/** A strategy as the library's users see it: something that answers the opponent's moves. */
import { readWhole } from '../formats/collecting.js';
import { valueOf } from '../formula/circuit.js';
import type { Values } from '../formula/domain.js';
import { type Formula, nameOf, ownCount, variablesByName } from '../formula/formula.js';
import { type History, isValues, literalsOfHistory } from '../formula/history.js';
import { isNegative, type Literal, literalOf, type Variable, variableOf } from '../formula/literal.js';
import { literalNamed, type NamedLiterals, quoted } from '../formula/named-literals.js';
import { EXISTS, variablesOf } from '../formula/prefix.js';
import { type Named, userVariablesOf, valuesOf, wordsOf } from '../formula/values.js';
import { bytesOf, formulaFrom, type FormulaSource } from '../input/given.js';
import { described } from '../work/arguments.js';
import { InputError, OptionError } from '../work/errors.js';
import { complete, Meter, type Task } from '../work/task.js';
import { findIllegalRead } from './challenge.js';
import { Mismatch } from './judgement.js';
import { type Evidence, evidenceReader, readStrategy } from './read.js';
import type { Strategy } from './strategy.js';

/** The functions of a certificate, if they fit the formula. Whether they win is left open. */
export function* playableStrategy(formula: Formula, evidence: Evidence, meter: Meter): Task<Strategy> {
  if (evidence.kind !== 'certificate') throw new InputError('expected an AIGER certificate');
  const strategy = yield* readStrategy(formula, evidence.bytes, meter);
  const fault = yield* findIllegalRead(formula, strategy, meter);
  if (fault) throw new Mismatch(fault);
  return strategy;
}

/**
 * Tells what the strategy plays after this history. Its functions read only the opponent's moves, so they promise
 * nothing once the player has made other moves than theirs: such a history throws `OptionError`.
 */
export function repliesTo(
  named: Named,
  players: Uint8Array,
  { player, circuit, functions }: Strategy,
  history: readonly Literal[],
): (variable: Variable) => Literal {
  const inputs = new Uint8Array(circuit.inputCount + 1);
  for (const literal of history) inputs[variableOf(literal)] = Number(!isNegative(literal));
  const values = circuit.evaluate(inputs);
  const reply = (variable: Variable): Literal => literalOf(variable, valueOf(values, functions[variable]));
  const given = new Map(history.map((literal) => [variableOf(literal), literal]));
  const strayed = [...given.keys()].filter((bit) => players[bit] === player && given.get(bit) !== reply(bit));
  for (const { bits } of userVariablesOf(named, strayed)) {
    // Two patterns of bits may spell one value.
    const [ours] = wordsOf(named, bits.map(reply));
    const [theirs] = wordsOf(
      named,
      bits.map((bit) => given.get(bit) ?? reply(bit)),
    );
    if (ours !== theirs)
      throw new OptionError(`the history leaves the strategy, which plays ${ours} and not ${theirs}`);
  }
  return reply;
}

export class WinningStrategy {
  /** Whose strategy it is. */
  readonly player: 'exists' | 'forall';
  private readonly variables: Map<string, Variable>;
  private readonly named: Named;

  /** @internal */
  constructor(
    private readonly formula: Formula,
    private readonly strategy: Strategy,
  ) {
    if (!strategy?.circuit) throw new InputError('a strategy comes from WinningStrategy.fromCertificate');
    this.player = strategy.player === EXISTS ? 'exists' : 'forall';
    this.variables = variablesByName(formula);
    this.named = formula.names ? formula : { names: ['', ...this.variables.keys()] };
  }

  /** The strategy in an AIGER certificate. It must fit the formula; whether it wins is for `check` to say. */
  static fromCertificate(source: FormulaSource, certificate: string | Uint8Array): WinningStrategy {
    const formula = formulaFrom(source);
    const content = typeof certificate === 'string' ? certificate : bytesOf(certificate);
    if (content === undefined)
      throw new InputError(`expected an AIGER certificate, not ${described(certificate)}`);
    const evidence = readWhole(evidenceReader(), content);
    return new WinningStrategy(formula, complete(playableStrategy(formula, evidence, new Meter())));
  }

  /**
   * The player's next block, given the moves so far, such as `['x', '-y', 'take=2']` or `[1, -2]`. The player's
   * own moves may be among them, or be left out. The list is empty if the game is over.
   */
  nextMove(...history: NamedLiterals[]): string[];
  /** The same by name: `{ take: 2 }` in, `{ reply: 3 }` out, and `{}` at the start. `valueOf` reads the result. */
  nextMove(history: Readonly<Values>, ...more: Readonly<Values>[]): Values;
  nextMove(...history: History[]): string[] | Values {
    const { formula, named, strategy } = this;
    const given = this.literalsOf(history);
    const isOpen = (variable: Variable): boolean => variable <= ownCount(formula) && !given.has(variable);
    let lastDepth = 0;
    for (const variable of given.keys()) lastDepth = Math.max(lastDepth, formula.depth[variable]);
    const next = formula.blocks
      .slice(lastDepth)
      .find((block) => block.player === strategy.player && variablesOf(block).some(isOpen));
    for (let variable = 1; variable < (next?.first ?? ownCount(formula) + 1); variable++) {
      if (formula.player[variable] === strategy.player || given.has(variable)) continue;
      const name = userVariablesOf(named, [variable]).at(0)?.name ?? nameOf(formula, variable);
      throw new OptionError(`the opponent has yet to set ${name}`);
    }
    const reply = repliesTo(named, formula.player, strategy, [...given.values()]);
    const open = userVariablesOf(named, next ? variablesOf(next).filter(isOpen) : []);
    const move = open.flatMap(({ bits }) => bits.map(reply));
    return isValues(history[0]) ? valuesOf(named, move) : wordsOf(named, move);
  }

  private literalsOf(history: readonly History[]): Map<Variable, Literal> {
    const literals = new Map<Variable, Literal>();
    for (const move of literalsOfHistory('nextMove', this.named, history)) {
      const literal = literalNamed(this.variables, move);
      if (literal === undefined) throw new OptionError(`${quoted(move)} is no move in this game`);
      const variable = variableOf(literal);
      if ((literals.get(variable) ?? literal) !== literal)
        throw new OptionError(`${userVariablesOf(this.named, [variable])[0].name} is set in two ways`);
      literals.set(variable, literal);
    }
    return literals;
  }
}

/** A strategy as the library's users see it: something that answers the opponent's moves. */
import { readWhole } from '../formats/collecting.js';
import { valueOf } from '../formula/circuit.js';
import { type Formula, literalName, nameOf, ownCount, variablesByName } from '../formula/formula.js';
import { isNegative, literalOf, type Variable, variableOf } from '../formula/literal.js';
import { literalNamed, type NamedLiteral, quoted } from '../formula/named-literals.js';
import { EXISTS, variablesOf } from '../formula/prefix.js';
import { InputError, OptionError } from '../work/errors.js';
import { complete, Meter } from '../work/task.js';
import { findIllegalRead } from './challenge.js';
import { Mismatch } from './judgement.js';
import { evidenceReader, readStrategy } from './read.js';
import type { Strategy } from './strategy.js';

export class WinningStrategy {
  /** Whose strategy it is. */
  readonly player: 'exists' | 'forall';
  private readonly variables: Map<string, Variable>;

  /** @internal */
  constructor(
    private readonly formula: Formula,
    private readonly strategy: Strategy,
  ) {
    this.player = strategy.player === EXISTS ? 'exists' : 'forall';
    this.variables = variablesByName(formula);
  }

  /** The strategy in an AIGER certificate. It must fit the formula; whether it wins is for `check` to say. */
  static fromCertificate(formula: Formula, certificate: string | Uint8Array): WinningStrategy {
    const evidence = readWhole(evidenceReader(), certificate);
    if (evidence.kind !== 'certificate') throw new InputError('expected an AIGER certificate');
    const meter = new Meter();
    const strategy = complete(readStrategy(formula, evidence.bytes, meter));
    const fault = complete(findIllegalRead(formula, strategy, meter));
    if (fault) throw new Mismatch(fault);
    return new WinningStrategy(formula, strategy);
  }

  /**
   * Given all the opponent's moves so far, such as `['x', '-y']` or `[1, -2]`, the literals of the player's
   * next block. The list is empty if the game is over.
   */
  nextMove(opponentMoves: Iterable<NamedLiteral> = []): string[] {
    const { formula } = this;
    const { player, circuit, functions } = this.strategy;
    const given = this.valuesOf(opponentMoves);
    const lastDepth = [...given.keys()].reduce(
      (depth, variable) => Math.max(depth, formula.depth[variable]),
      -1,
    );
    const next = formula.blocks.find((block, depth) => depth > lastDepth && block.player === player);
    const inputs = new Uint8Array(circuit.inputCount + 1);
    for (let variable = 1; variable < (next?.first ?? ownCount(formula) + 1); variable++) {
      if (formula.player[variable] === player) continue;
      if (!given.has(variable))
        throw new OptionError(`the opponent has yet to set ${nameOf(formula, variable)}`);
      inputs[variable] = Number(given.get(variable));
    }
    const values = circuit.evaluate(inputs);
    return (next ? variablesOf(next) : [])
      .filter((variable) => variable <= ownCount(formula))
      .map((variable) => literalName(formula, literalOf(variable, valueOf(values, functions[variable]))));
  }

  private valuesOf(moves: Iterable<NamedLiteral>): Map<Variable, boolean> {
    const values = new Map<Variable, boolean>();
    for (const move of moves) {
      const literal = literalNamed(this.variables, move);
      if (literal === undefined || this.formula.player[variableOf(literal)] === this.strategy.player) {
        throw new OptionError(`${quoted(move)} is no move of the opponent`);
      }
      if (values.get(variableOf(literal)) === isNegative(literal))
        throw new OptionError(`${quoted(move)} is set both ways`);
      values.set(variableOf(literal), !isNegative(literal));
    }
    return values;
  }
}

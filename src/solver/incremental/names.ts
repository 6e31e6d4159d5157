/** The named variables and the terms of an incremental solver, in the numbers of its formula. */
import { MAX_VARIABLE_NUMBER } from '../../formula/builder.js';
import {
  bitNames,
  bitsOfValue,
  type Domain,
  showDomain,
  type Value,
  valueOfBits,
  type Values,
} from '../../formula/domain.js';
import { asFormula } from '../../formula/encoding/operations.js';
import { TermEncoder } from '../../formula/encoding/terms.js';
import { guarded } from '../../formula/expression-graph.js';
import { not } from '../../formula/expression.js';
import { clausesOf, type Formula, ownCount, signedNumber } from '../../formula/formula.js';
import { FALSE, isNegative, TRUE } from '../../formula/literal.js';
import { EXISTS, FORALL, type Player, variablesOf } from '../../formula/prefix.js';
import { checkedName, type Expression, type Term, TypedVariable } from '../../formula/term.js';
import { userVariablesOf } from '../../formula/values.js';
import { lower } from '../../transform/lower.js';
import { described } from '../../work/arguments.js';
import { InputError } from '../../work/errors.js';
import { complete, Meter } from '../../work/task.js';
import type { Constraint, IncrementalFormula } from './formula.js';

/** A name that is a number stands for the variable of that number. */
export type VariableName = number | string | TypedVariable;

/** A signed number, a word of a witness such as `-x` or `move=4`, or a term such as `not('x')` or `eq(move, 4)`. */
export type Assumption = number | Expression;

export interface NamedMove {
  readonly witness: number[];
  readonly values?: Values;
}

interface Entry {
  readonly name: string;
  readonly domain?: Domain;
  readonly numbers: readonly number[];
}

const isNumeral = (given: unknown): boolean =>
  typeof given === 'number' || (typeof given === 'string' && /^-?\d+$/.test(given));

/** Names get their numbers from the top of the range down, out of the way of the user's own. */
export class IncrementalNames {
  private readonly entries = new Map<string, Entry>();
  private readonly entryOf = new Map<number, Entry>();
  private nextNumber = MAX_VARIABLE_NUMBER;

  constructor(private readonly formula: IncrementalFormula) {}

  load(source: Formula): void {
    const { formula } = this;
    const numbers = Array.from(source.numbers.subarray(0, ownCount(source) + 1));
    for (const { name, domain, bits } of userVariablesOf(source, numbers.keys())) {
      if (bits[0] === 0 || name === String(numbers[bits[0]])) continue;
      for (const bit of bits) numbers[bit] = this.nextNumber--;
      this.keep({ name, domain, numbers: bits.map((bit) => numbers[bit]) });
    }
    for (const block of source.blocks)
      formula.quantify(
        block.player,
        variablesOf(block).flatMap((variable) => numbers[variable] ?? []),
      );
    if (source.circuit) return formula.addConstraint({ ...source.circuit, numbers: numbers.slice(1) });
    for (const clause of clausesOf(source))
      formula.addClause(Array.from(clause, (literal) => signedNumber(source, literal)));
  }

  /** Makes new variables, and has `bind` put them into a block of this player. */
  declare(player: Player, given: readonly VariableName[], bind: (numbers: number[]) => void): void {
    const fresh = new Map<string, Entry>();
    const numbers = given.flatMap((one) => {
      if (isNumeral(one)) return this.checked(Number(one));
      const { name, domain } =
        one instanceof TypedVariable ? one : { name: checkedName(one), domain: undefined };
      if (this.entries.has(name) || fresh.has(name))
        throw new InputError(`variable ${name} is already in use`);
      fresh.set(name, this.numbered(name, domain));
      return fresh.get(name)!.numbers;
    });
    bind(numbers);
    for (const entry of fresh.values()) this.adopt(entry, player);
  }

  numberOf(member: VariableName): number {
    if (isNumeral(member)) return Number(member);
    const entry = this.entries.get(String(member));
    if (!entry) throw new InputError(`variable ${described(String(member))} is in no block`);
    return entry.numbers[0];
  }

  addClause(literals: readonly Assumption[]): void {
    if (literals.every(isNumeral))
      this.formula.addClause(literals.map((literal) => this.checked(Number(literal))));
    else this.add({ operator: 'or', operands: literals.map((literal) => this.termOf(literal)) });
  }

  add(term: Expression): void {
    const { constraint, fresh } = this.encode(term, true);
    this.formula.addConstraint(constraint);
    for (const entry of fresh) this.adopt(entry, EXISTS);
  }

  /** The signed numbers that an assumption comes to. */
  literalsOf(assumption: Assumption): number[] {
    if (isNumeral(assumption)) return [this.checked(Number(assumption))];
    const { gates, output, numbers } = this.encode(this.termOf(assumption), false).constraint;
    const edges = new Set([output]);
    for (const edge of edges) {
      if (edge === FALSE || (gates.isGate(edge >> 1) && isNegative(edge)))
        throw new InputError(
          'an assumption gives a variable one of its values: for any other, use push, add and pop',
        );
      for (const operand of gates.operandsOf(edge >> 1)) edges.add(operand);
    }
    const stranger = numbers.find((number) => !this.formula.isOutermost(number));
    if (stranger) {
      const name =
        this.entryOf.get(stranger)?.name ?? (typeof assumption === 'string' ? assumption : 'a variable');
      throw new InputError(`cannot assume ${name}: it is not in the outermost block`);
    }
    const inputs = [...edges].filter((edge) => edge !== TRUE && !gates.isGate(edge >> 1));
    return inputs.map((edge) => numbers[(edge >> 1) - 1] * (isNegative(edge) ? -1 : 1));
  }

  /** A move as the literals of the numbered variables and the values of the named ones. */
  read(move: readonly number[]): { move: NamedMove; isInDomains: boolean } {
    const played = new Set(move);
    const entries = [...new Set(move.flatMap((literal) => this.entryOf.get(Math.abs(literal)) ?? []))];
    let isInDomains = true;
    const values = entries.map(({ name, domain, numbers }): [string, Value] => {
      const bits = numbers.map((number) => played.has(number));
      const value = domain ? valueOfBits(domain, bits) : bits[0];
      if (domain && String(bitsOfValue(domain, value)) !== String(bits)) isInDomains = false;
      return [name, value];
    });
    const witness = move.filter((literal) => !this.entryOf.has(Math.abs(literal)));
    return {
      move: { witness, ...(values.length > 0 && { values: Object.fromEntries(values) }) },
      isInDomains,
    };
  }

  private termOf(given: Assumption): Expression {
    if (typeof given !== 'string' && typeof given !== 'number') return given;
    const word = String(given);
    if (this.entries.has(word)) return word;
    if (word.startsWith('-')) return not(word.slice(1));
    const [, name, value] = /^(.+)=([^=]+)$/.exec(word) ?? [];
    if (!this.entries.has(name) && !isNumeral(name)) return word;
    const domain = this.entries.get(name)?.domain;
    if (domain ? !bitsOfValue(domain, value) : !/^(true|false|0|1)$/.test(value))
      throw new InputError(`${name} is in ${showDomain(domain)}, and ${described(value)} is not`);
    if (!domain) return /true|1/.test(value) ? name : not(name);
    const operands: Term[] =
      'labels' in domain
        ? [new TypedVariable('enumeration', name, domain), value]
        : [new TypedVariable('integer', name, domain), +value];
    return { operator: '==', operands };
  }

  /**
   * Changes nothing. With `isGuarded`, the term binds only while its universal variables are in their domains, and
   * keeps its existential ones in theirs. Where any other universal leaves its domain, a legal play still wins.
   */
  private encode(term: Expression, isGuarded: boolean): { constraint: Constraint; fresh: Entry[] } {
    const encoder = new TermEncoder();
    const body = asFormula(encoder.encode(term));
    if (encoder.quantified.size > 0)
      throw new InputError("this term has a quantifier: use the solver's own exists and forall");
    const { graph, gates, variables } = encoder.model;
    const fresh: Entry[] = [];
    const numbers = variables.map(({ name, domain }) => {
      if (isNumeral(name) && !domain) return [this.checked(Number(name))];
      const known = this.entries.get(name) ?? fresh[fresh.push(this.numbered(name, domain)) - 1];
      if (JSON.stringify(known.domain) === JSON.stringify(domain)) return known.numbers;
      throw new InputError(`${name} is in ${showDomain(known.domain)}, not in ${showDomain(domain)}`);
    });
    const guards = ([FORALL, EXISTS] as const).map((player) => {
      const own = variables.filter((_, at) => isGuarded && this.formula.playerOf(numbers[at][0]) === player);
      return { player, condition: gates.and(own.map(({ isInDomain }) => isInDomain)) };
    });
    const prefix = [{ player: EXISTS, variables: variables.flatMap(({ nodes }) => nodes) }] as const;
    const lowered = complete(lower({ graph, prefix, output: guarded(graph, guards, body) }, new Meter()));
    return { constraint: { ...lowered, numbers: numbers.flat() }, fresh };
  }

  private numbered(name: string, domain?: Domain): Entry {
    const numbers = (domain ? bitNames(name, domain) : [name]).map(() => {
      while (this.formula.has(this.nextNumber)) this.nextNumber--;
      return this.nextNumber--;
    });
    return { name, domain, numbers };
  }

  private keep(entry: Entry): void {
    this.entries.set(entry.name, entry);
    for (const number of entry.numbers) this.entryOf.set(number, entry);
  }

  /** An existential stays in its domain for good, like the variable itself: no `pop` undoes it. */
  private adopt(entry: Entry, player: Player): void {
    this.keep(entry);
    const { name, domain } = entry;
    if (!domain || player === FORALL) return;
    const variable = new TypedVariable('labels' in domain ? 'enumeration' : 'integer', name, domain);
    const mention: Expression = { operator: 'distinct', operands: [variable] };
    this.formula.addConstraint(this.encode(mention, true).constraint, 0);
  }

  private checked(literal: number): number {
    const entry = this.entryOf.get(Math.abs(literal));
    if (entry) throw new InputError(`the number ${Math.abs(literal)} is taken by ${entry.name}`);
    return literal;
  }
}

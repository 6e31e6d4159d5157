/** Unrolls a model into a circuit. A part that a constant makes needless is skipped, which lets a recursion end. */
import { Model, type ModelVariable } from '../../formula/encoding/model.js';
import { asNumber, Choice, type Encoded, equal, ifThenElse } from '../../formula/encoding/operations.js';
import { linear, Word } from '../../formula/encoding/word.js';
import { Kind } from '../../formula/expression-graph.js';
import { FALSE, type Literal, negate, TRUE } from '../../formula/literal.js';
import { InputError } from '../../work/errors.js';
import { nearest } from '../../work/nearest.js';
import { placed } from './descent.js';
import { applyChain, BUILT_INS } from './functions.js';
import {
  asCondition,
  asTerm,
  constantOf,
  isList,
  type Item,
  Lists,
  type Locals,
  type Unrolled,
} from './items.js';
import { type Parts, repeat } from './repetition.js';
import type { Binder, Call, Chain, Definition, Indexed, Program, Syntax } from './syntax.js';
import { fail, type Location } from './tokens.js';
import { Variables } from './variables.js';

export class Unroller implements Parts {
  readonly model = new Model();
  readonly variables = new Variables(this.model);
  readonly definitions = new Map<Literal, string>();
  private readonly gates = this.model.gates;
  readonly lists = new Lists(this.gates);

  constructor(private readonly program: Program) {}

  /** About the work done so far. */
  get ticks(): number {
    return 40 * this.lists.steps + 20 * this.gates.operandCount;
  }

  *formula(syntax: Syntax, locals?: Locals): Unrolled<Literal> {
    const item = yield this.unroll(syntax, locals);
    try {
      return asCondition(item);
    } catch (error) {
      throw placed(error, syntax.at);
    }
  }

  *unroll(syntax: Syntax, locals: Locals): Unrolled {
    try {
      this.lists.spend(1);
      switch (syntax.kind) {
        case 'true':
        case 'false':
          return syntax.kind === 'true' ? TRUE : FALSE;
        case 'number':
          return Word.of(BigInt(syntax.text));
        case 'name':
          return this.local(syntax.text, locals) ?? (yield* this.global(syntax.text, syntax.at));
        case 'list':
          return yield* this.each(syntax.items, locals);
        case 'call':
          return yield* this.call(syntax, locals);
        case 'indexed':
          return yield* this.indexed(syntax, locals);
        case '!':
          return negate(yield* this.formula(syntax.operand, locals));
        case '-': {
          const term = asTerm(yield this.unroll(syntax.operand, locals));
          return typeof term === 'number' ? negate(term) : linear(this.gates, [[-1n, asNumber(term)]]);
        }
        case 'if':
          return yield* this.conditional([syntax.condition, syntax.then, syntax.otherwise], locals);
        case 'connective':
          return yield* this.connect(syntax, locals);
        case 'exists':
        case 'forall':
          return yield* this.quantify(syntax, locals);
        default: {
          if ('body' in syntax) return yield* repeat(this, syntax, locals);
          const terms = [];
          for (const operand of syntax.operands) terms.push(yield* this.term(operand, locals));
          return applyChain(this.gates, syntax, terms);
        }
      }
    } catch (error) {
      throw placed(error, syntax.at);
    }
  }

  /** An operand of arithmetic, where `-x` for a formula x could be its negation or minus one. */
  *term(syntax: Syntax, locals: Locals): Unrolled<Encoded> {
    const item = yield this.unroll(syntax, locals);
    if (isList(item)) fail(syntax.at, 'expected one value, not a list');
    if (syntax.kind === '-' && typeof item === 'number')
      fail(syntax.at, "beside numbers, '-' before a formula has two readings: write !x or -1 * x");
    return item;
  }

  private *each(items: readonly Syntax[], locals: Locals): Unrolled<Item[]> {
    const unrolled = [];
    for (const item of items) unrolled.push(yield this.unroll(item, locals));
    return unrolled;
  }

  private local(name: string, locals: Locals): Item | undefined {
    for (; locals && locals.name !== name; locals = locals.outer) this.lists.spend(1 / 16);
    return locals?.item;
  }

  private isDefined(name: string, locals: Locals): boolean {
    return (
      this.local(name, locals) !== undefined ||
      this.program.definitions.has(name) ||
      this.program.labels.has(name)
    );
  }

  private *global(name: string, at: Location): Unrolled {
    const definition = this.program.definitions.get(name);
    if (definition) return yield* this.apply(definition, []);
    return this.program.labels.has(name) ? Choice.of(name) : this.variables.read(name, at);
  }

  private *call({ name, items }: Call, locals: Locals): Unrolled {
    const { definitions } = this.program;
    if (definitions.has(name))
      return yield* this.apply(definitions.get(name)!, yield* this.each(items, locals));
    if (BUILT_INS.has(name)) return BUILT_INS.get(name)!(this.lists, yield* this.each(items, locals));
    if (name === 'ite' && items.length === 3) return yield* this.conditional(items, locals);
    if (name === 'ite') throw new InputError(`ite takes 3 arguments, not ${items.length}`);
    const meant = nearest(name, [...definitions.keys(), ...BUILT_INS.keys()]);
    throw new InputError(
      `${name} is not defined: ${meant ? `did you mean ${meant}?` : `an array's item is ${name}[...]`}`,
    );
  }

  private *apply({ name, parameters, body }: Definition, items: Item[]): Unrolled {
    const { length } = parameters;
    if (items.length !== length)
      throw new InputError(
        `${name.text} takes ${length} argument${length === 1 ? '' : 's'}, not ${items.length}`,
      );
    const key = this.variables.keyOf(name.text, items);
    const known = this.variables.recall(key);
    if (known !== undefined) return known;
    const shown = /[#@]/.test(key) ? name.text : key;
    if (!this.variables.begin(key)) throw new InputError(`${shown} depends on itself`);
    const locals = parameters.reduce<Locals>(
      (outer, name, at) => ({ name, item: items[at], outer }),
      undefined,
    );
    const item = yield this.unroll(body, locals);
    this.variables.end(key, item);
    if (typeof item === 'number' && item !== TRUE) this.definitions.set(item, shown);
    return item;
  }

  private *conditional([test, then, otherwise]: readonly Syntax[], locals: Locals): Unrolled {
    const condition = yield* this.formula(test, locals);
    if (condition <= TRUE) return yield this.unroll(condition === TRUE ? then : otherwise, locals);
    const [a, b] = yield* this.each([then, otherwise], locals);
    return ifThenElse(this.gates, condition, asTerm(a), asTerm(b));
  }

  private *connect({ operators: [{ kind }], operands }: Chain, locals: Locals): Unrolled {
    const edges = [];
    for (const operand of operands) {
      const isPremise = kind === '->' && edges.length < operands.length - 1;
      const edge: Literal = (yield* this.formula(operand, locals)) ^ Number(isPremise);
      if (kind === '&' ? edge === FALSE : edge === TRUE && (kind === '|' || kind === '->')) return edge;
      edges.push(edge);
    }
    if (kind === '^' || kind === '<->')
      return edges.reduce((a, b) => this.gates.xor(a, b) ^ Number(kind === '<->'));
    return kind === '&' ? this.gates.and(edges) : this.gates.or(edges);
  }

  private *indexed({ target, indices, at }: Indexed, locals: Locals): Unrolled {
    const isArray = target.kind === 'name' && !this.isDefined(target.text, locals);
    const start = isArray ? target.text : yield this.unroll(target, locals);
    const read = (name: string): Item => this.variables.read(name, at);
    return yield this.lists.select(start, yield* this.indicesOf(indices, locals), 0, read);
  }

  private *indicesOf(indices: readonly Syntax[], locals: Locals): Unrolled<Item[]> {
    const items = yield* this.each(indices, locals);
    const odd = indices.find((_, at) => typeof items[at] === 'number');
    if (odd)
      fail(
        odd.at,
        `an index is a number or a label${odd.kind === 'name' ? `, and nothing here makes ${odd.text} one` : ''}`,
      );
    return items;
  }

  private *quantify({ kind, targets, condition, body }: Binder, locals: Locals): Unrolled {
    const { gates, model } = this;
    const declared = new Map<string, ModelVariable>();
    const conditions: Literal[] = [];
    for (const { name: token, indices, domain: values } of targets) {
      if (this.isDefined(token.text, locals))
        fail(token, `${token.text} is already in use, and is not a variable`);
      const items = yield* this.indicesOf(indices, locals);
      const list = values && (yield this.unroll(values, locals));
      if (items.some((item) => !isList(item) && constantOf(item) === undefined))
        fail(token, 'the index of a new variable must depend on no other');
      try {
        const { domain, members = [] } = list === undefined ? {} : this.lists.domainOf(token.text, list);
        yield this.lists.select(token.text, items, 0, (name) => {
          if (declared.has(name)) return TRUE;
          const variable = model.variable(name, domain);
          declared.set(name, variable);
          this.lists.spend(members.length + variable.nodes.length);
          if (members.length > 0)
            conditions.push(gates.or(members.map((member) => equal(gates, variable.value, Word.of(member)))));
          return TRUE;
        });
      } catch (error) {
        throw placed(error, token);
      }
    }
    this.variables.enter(declared);
    const where = gates.and([...conditions, condition ? yield* this.formula(condition, locals) : TRUE]);
    const inner = where === FALSE ? FALSE : yield* this.formula(body, locals);
    this.variables.leave();
    return model.quantify(Kind[kind as 'exists' | 'forall'], [...declared.values()], where, inner);
  }
}

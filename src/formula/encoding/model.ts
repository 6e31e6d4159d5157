/** Variables with domains, and the quantifiers that keep both players within them. */
import { bitNames, type Domain, sizeOf } from '../domain.js';
import { type Binding, type Guard, guarded, Kind, type QuantifiedCircuit } from '../expression-graph.js';
import { isNegative, type Literal, negate, positive, TRUE } from '../literal.js';
import { NameSpace } from '../names.js';
import { EXISTS, type Player } from '../prefix.js';
import { atMost, sameNumber } from './comparison.js';
import { Connectives } from './connectives.js';
import { Choice, type Encoded } from './operations.js';
import { Word } from './word.js';

export interface ModelVariable {
  readonly name: string;
  readonly domain?: Domain;
  readonly nodes: readonly number[];
  readonly value: Encoded;
  /** True where the bits spell a value of the domain. */
  readonly isInDomain: Literal;
}

interface Quantifier extends Guard {
  readonly variables: readonly ModelVariable[];
  readonly body: Literal;
}

export class Model {
  readonly gates = new Connectives();
  readonly graph = this.gates.graph;
  readonly variables: ModelVariable[] = [];
  /** By node. */
  private readonly quantifiers = new Map<number, Quantifier>();

  /** A new variable, whatever its name: `finish` tells namesakes apart. */
  variable(name: string, domain?: Domain): ModelVariable {
    const nodes = (domain ? bitNames(name, domain) : [name]).map((bit) => this.graph.variable(bit));
    const meaning = domain ? this.meaningOf(nodes, domain) : { value: positive(nodes[0]), isInDomain: TRUE };
    this.variables.push({ name, domain, nodes, ...meaning });
    return this.variables.at(-1)!;
  }

  /** A player who leaves a domain or breaks the condition loses. */
  quantify(player: Player, variables: readonly ModelVariable[], where: Literal, body: Literal): Literal {
    const condition = this.gates.and([...variables.map(({ isInDomain }) => isInDomain), where]);
    const nodes = variables.flatMap(({ nodes }) => nodes);
    const edge = this.graph.quantify(player, nodes, guarded(this.graph, [{ player, condition }], body));
    this.quantifiers.set(edge >> 1, { player, variables, condition, body });
    return edge;
  }

  /**
   * The circuit of a formula with these free variables. Its leading quantifiers move past their guards into the
   * prefix, so that the moves keep the order in which they are written.
   */
  finish(root: Literal, free: readonly ModelVariable[]): QuantifiedCircuit {
    const { graph } = this;
    const outer = new Set(free);
    const prefix: Binding[] = [];
    const guards: Guard[] = [{ player: EXISTS, condition: this.guardOfFree(root, free) }];
    let body = root;
    for (let next; !isNegative(body) && (next = this.quantifiers.get(body >> 1)); body = next.body) {
      if (next.variables.some((variable) => outer.has(variable))) break;
      const variables = [...new Set(next.variables)];
      for (const variable of variables) outer.add(variable);
      prefix.push({ player: next.player, variables: variables.flatMap(({ nodes }) => nodes) });
      guards.push({ player: next.player, condition: next.condition });
    }
    const domains = this.nameApart(new Set([...outer, ...this.variables]));
    const rules = { guards: guards.filter(({ condition }) => condition !== TRUE), body };
    return {
      graph,
      prefix,
      output: guarded(graph, rules.guards, body),
      rules,
      ...(domains.size > 0 && { domains }),
    };
  }

  private meaningOf(nodes: number[], domain: Domain): Pick<ModelVariable, 'value' | 'isInDomain'> {
    const { gates } = this;
    const bits = nodes.map(positive);
    const last = BigInt(sizeOf(domain) - 1);
    const position = new Word(0n, (1n << BigInt(bits.length)) - 1n, 0n, bits);
    const isInDomain = atMost(gates, position, Word.of(last));
    if ('labels' in domain) {
      const isAt = (index: number): Literal => sameNumber(gates, position, Word.of(BigInt(index)));
      return { isInDomain, value: new Choice(new Map(domain.labels.map((label, at) => [label, isAt(at)]))) };
    }
    const low = BigInt(domain.low);
    return { isInDomain, value: last === 0n ? Word.of(low) : new Word(low, low + last, low, bits) };
  }

  /** It also reads the bits that the formula does not, so that a witness gives every free variable a value. */
  private guardOfFree(root: Literal, free: readonly ModelVariable[]): Literal {
    const { graph } = this;
    const isRead = new Uint8Array(graph.nodeCount);
    for (const node of graph.postOrder([root], { isLeaf: (gate) => graph.isQuantifier(gate) }))
      isRead[node] = 1;
    const unread = free.flatMap(({ nodes }) => nodes.filter((node) => !isRead[node]).map(positive));
    const either = unread.map((bit) => graph.gate(Kind.or, [bit, negate(bit)]));
    return this.gates.and([...free.map(({ isInDomain }) => isInDomain), ...either]);
  }

  /** The first of several namesakes keeps the name. Returns the domains by the new names. */
  private nameApart(variables: Iterable<ModelVariable>): Map<string, Domain> {
    const space = new NameSpace();
    const domains = new Map<string, Domain>();
    for (const { name: wanted, domain, nodes } of variables) {
      const name = space.claim(wanted);
      const names = domain ? bitNames(name, domain) : [name];
      nodes.forEach((node, place) => (this.graph.names[node] = names[place]));
      if (domain) domains.set(name, domain);
    }
    return domains;
  }
}

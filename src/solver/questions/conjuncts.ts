/** The constraints of a circuit: the conjuncts of its output, behind any leading quantifiers. */
import { guarded, Kind, type QuantifiedCircuit } from '../../formula/expression-graph.js';
import type { Formula } from '../../formula/formula.js';
import { FALSE, isNegative, type Literal, negative, positive, TRUE } from '../../formula/literal.js';
import { EXISTS, type Player } from '../../formula/prefix.js';
import { convert } from '../../transform/convert.js';
import { type CircuitOptions, toFormula } from '../../transform/to-formula.js';
import type { Meter, Task } from '../../work/task.js';
import type { Constraints, CoreFormat } from './constraints.js';
import { copyOf, formulaOver, runsOf } from './variants.js';

/** No format allows this name. */
const SWITCH = ' switch';
const SYMBOLS: Readonly<Record<number, string>> = { [Kind.and]: ' & ', [Kind.or]: ' | ', [Kind.xor]: ' ^ ' };
const SHOWN_OPERANDS = 6;

export class Conjuncts implements Constraints {
  readonly format: CoreFormat;
  readonly count: number;
  readonly declared: Formula['declared'];
  private readonly quantifiers: number[] = [];
  /** What lies behind the leading quantifiers. */
  private readonly body: Literal;
  private readonly edges: Literal[];
  /** With a switch for every conjunct, so that prenexing is done once. */
  private switched?: Formula;

  constructor(
    private readonly circuit: QuantifiedCircuit,
    private readonly options: CircuitOptions,
  ) {
    const { graph } = circuit;
    const variables = graph.names.filter((_, node) => graph.isVariable(node)).length;
    this.declared = { variables, clauses: graph.nodeCount - 1 - variables };
    this.format = circuitFormatOf(circuit);
    let body = circuit.rules?.body ?? circuit.output;
    for (; !isNegative(body) && graph.isQuantifier(body >> 1); body = graph.operandsOf(body >> 1)[0])
      this.quantifiers.push(body >> 1);
    this.body = body;
    this.edges = conjunctsOf(circuit, body);
    this.count = this.edges.length;
  }

  *formulaWith(fixed: readonly number[], switched: readonly number[], meter: Meter): Task<Formula> {
    const whole = (this.switched ??= yield* this.withAllSwitches(meter));
    const { count } = this;
    const { inputCount } = whole.circuit!.gates;
    const first = count === 0 ? 1 : whole.names!.indexOf(`${SWITCH}0`);
    const states = new Int32Array(count).fill(FALSE);
    for (const index of fixed) states[index] = TRUE;
    switched.forEach((index, at) => (states[index] = positive(at + 1)));
    const shift = switched.length;
    const matrix = yield* copyOf(whole.circuit!, meter, inputCount - count + shift, (input) => {
      if (input < first) return positive(input + shift);
      return input < first + count ? states[input - first] : positive(input + shift - count);
    });
    const runs = [
      { player: EXISTS, size: shift + first - 1 } as const,
      ...runsOf(whole, first + count, inputCount),
    ];
    return yield* formulaOver(runs, matrix, meter);
  }

  describe(index: number): string {
    return textOf(this.circuit, this.edges[index], 3)
      .replace(/^\((.*)\)$/, '$1')
      .replace(/\p{C}/gu, '?');
  }

  *lines(chosen: readonly number[], format: CoreFormat, meter: Meter): Task<Iterable<string>> {
    const core = this.conjunction(chosen.map((index) => this.edges[index]));
    const lines = yield* convert(core, { ...this.options, to: format }, meter);
    // The writer spells out what `let` has named.
    const names = format === 'infix' ? chosen.map((index) => `# constraint: ${this.describe(index)}`) : [];
    return [...names, ...lines];
  }

  private withAllSwitches(meter: Meter): Task<Formula> {
    const { graph, prefix } = this.circuit;
    const variables = this.edges.map((_, index) => graph.variable(SWITCH + index));
    const optional = this.edges.map((edge, index) => graph.gate(Kind.or, [negative(variables[index]), edge]));
    const circuit = {
      ...this.conjunction(optional),
      prefix: [{ player: EXISTS, variables } as const, ...prefix],
    };
    return toFormula(circuit, { prenex: this.options.prenex }, meter);
  }

  /** The circuit with other conjuncts. Domains and conditions are rules of the game, and stay. */
  private conjunction(edges: readonly Literal[]): QuantifiedCircuit {
    const { graph, prefix, domains, rules } = this.circuit;
    const { body } = this;
    // The gate keeps its name, so that it does not take that of one that was dropped.
    const name = isNegative(body) || this.edges[0] === body ? undefined : graph.names[body >> 1];
    let output = edges.length === 1 && edges[0] === body ? body : graph.gate(Kind.and, edges, name);
    for (const node of this.quantifiers.toReversed())
      output = graph.quantify(graph.kindOf(node) as Player, graph.boundBy(node), output);
    return { graph, prefix, domains, output: guarded(graph, rules?.guards ?? [], output) };
  }
}

/** Only QCIR names every gate. */
function circuitFormatOf({ graph }: QuantifiedCircuit): 'qcir' | 'infix' {
  const gates = graph.names.filter((_, node) => node > 0 && !graph.isVariable(node));
  return gates.length > 0 && !gates.includes(undefined) ? 'qcir' : 'infix';
}

/** From left to right, each once. Of what `let` has named, only the body itself is split. */
function conjunctsOf({ graph, definitions }: QuantifiedCircuit, body: Literal): Literal[] {
  const conjuncts: Literal[] = [];
  const isSeen = new Uint8Array(2 * graph.nodeCount);
  for (const pending = [body]; pending.length > 0;) {
    const edge = pending.pop()!;
    if (isSeen[edge]) continue;
    isSeen[edge] = 1;
    const isWhole = edge !== body && definitions?.has(edge);
    if (isWhole || graph.kindOf(edge >> 1) !== (isNegative(edge) ? Kind.or : Kind.and)) conjuncts.push(edge);
    else for (const operand of graph.operandsOf(edge >> 1).toReversed()) pending.push(operand ^ (edge & 1));
  }
  return conjuncts;
}

/** A name, or else the top of the subformula in infix. */
function textOf(circuit: QuantifiedCircuit, edge: Literal, depth: number): string {
  const { graph, definitions } = circuit;
  if (definitions?.has(edge)) return definitions.get(edge)!;
  if (edge <= TRUE) return String(edge === TRUE);
  if (definitions?.has(edge ^ 1)) return `!${definitions.get(edge ^ 1)}`;
  const node = edge >> 1;
  const sign = isNegative(edge) ? '!' : '';
  if (graph.names[node] !== undefined) return sign + graph.names[node];
  if (depth === 0) return '...';
  const kind = graph.kindOf(node);
  const operands = graph.operandsOf(node);
  const texts = Array.from(operands.subarray(0, SHOWN_OPERANDS), (operand) =>
    textOf(circuit, operand, depth - 1),
  );
  if (operands.length > SHOWN_OPERANDS) texts.push('...');
  if (kind === Kind.xor && sign) return `(${texts.join(' <-> ')})`;
  if (kind === Kind.ite) return `${sign}ite(${texts.join(', ')})`;
  if (!graph.isQuantifier(node)) return `${sign}(${texts.join(SYMBOLS[kind])})`;
  const bound = graph.boundBy(node).map((variable) => graph.names[variable]);
  return `${sign}(${kind === Kind.exists ? 'exists' : 'forall'} ${bound.join(', ')}. ${texts[0]})`;
}

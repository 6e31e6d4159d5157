/**
 * Propagation over gates, after Stéphan, "Propos sur les formules booléennes quantifiées" (2010), chapter 4.
 * Rules replace existentials by constants or by earlier literals. When none applies, the search branches on
 * the outermost variable and backtracks in order.
 */
import { AXIOM, BRANCH, CHOOSE, implicationsOf } from '../../../certificates/calculus.js';
import { outerPlayerWins, type Verdict } from '../../../certificates/verdict.js';
import { IntVector } from '../../../collections/int-vector.js';
import type { Formula } from '../../../formula/formula.js';
import { type Literal, literalOf, negate, positive, TRUE } from '../../../formula/literal.js';
import { EXISTS, variablesOf, winner } from '../../../formula/prefix.js';
import { recoverCircuit } from '../../../structure/recover-circuit.js';
import { type MatrixCircuit, matrixCircuit } from '../../../transform/raise.js';
import { decompose, dual, type Triples } from '../../../transform/triples.js';
import { type Context, count } from '../../../work/context.js';
import { GaveUp } from '../../../work/errors.js';
import { readOptions } from '../../../work/options.js';
import type { Task } from '../../../work/task.js';
import { defineMove } from '../../shared/defined-variables.js';
import { Network } from './network.js';
import { GATES_OPTIONS } from './options.js';

const MAX_STEPS = 2 ** 25;

export function* propagateOverGates(formula: Formula, context: Context): Task<Verdict> {
  const { meter, goal } = context;
  const { recover } = readOptions(GATES_OPTIONS, context.settings);
  const matrix = yield* recover ? recoverCircuit(formula, meter) : matrixCircuit(formula, meter);
  const triples = yield* decompose(formula, matrix, { xor: true }, meter);
  const won = yield* search(triples, context);
  const truth = won !== undefined;
  if (goal === 'truth') return { truth };

  // The rules serve the existential player, so evidence of falsity comes from a search of the negation.
  let move: Literal[] | undefined;
  if (outerPlayerWins(formula, truth))
    move = moveOf(formula, matrix, won ?? (yield* prove(dual(triples), context)));
  if (goal !== 'proof') return { truth, move };
  const log = new IntVector();
  yield* prove(yield* implicationsOf(formula, truth, meter), context, log);
  return { truth, move, derivation: { truth, steps: log.view() } };
}

function* prove(triples: Triples, context: Context, log?: IntVector): Task<Network> {
  const won = yield* search(triples, context, log);
  if (!won) throw new Error('two searches over gates disagree');
  return won;
}

/** A branch whose other value has not been tried. */
interface OpenBranch {
  readonly literal: Literal;
  readonly mark: number;
  readonly logLength: number;
}

/** The network at the last leaf if the formula is true, and nothing if it is false. */
function* search(
  triples: Triples,
  { meter, stats, settings }: Context,
  log?: IntVector,
): Task<Network | undefined> {
  const { player } = triples;
  const { pure } = readOptions(GATES_OPTIONS, settings);
  const network = new Network(triples, meter, log);
  const open: OpenBranch[] = [];
  let variable = 0;
  yield* network.start();
  network.unify(triples.root, TRUE);
  count(stats, 'gates.decisions', 0);
  for (;;) {
    while (!network.propagate()) yield;
    count(stats, 'gates.substitutions', network.substitutions);
    network.substitutions = 0;
    if (log && log.length > 2 * MAX_STEPS)
      throw new GaveUp(`the derivation has more than ${MAX_STEPS} steps`);
    if (!network.contradictory && network.liveCount > 0) {
      let harmless = -1;
      while (harmless < 0) harmless = network.harmlessValues(++variable);
      const existential = player[variable] === EXISTS;
      // The calculus has no rule that spares a universal its second value.
      const forced = pure && harmless !== 0 && (existential || !log);
      const literal = forced ? literalOf(variable, harmless > 1 === existential) : positive(variable);
      if (!forced) open.push({ literal, mark: network.mark, logLength: log?.length ?? 0 });
      count(stats, forced ? 'gates.pure' : 'gates.decisions');
      log?.pushAll([existential ? CHOOSE : BRANCH, literal]);
      network.substitute(literal, TRUE);
    } else {
      const truth = !network.contradictory;
      if (truth) log?.pushAll([AXIOM, 0]);
      let branch = open.pop();
      while (branch && player[branch.literal >> 1] === winner(truth)) branch = open.pop();
      if (!branch) return truth ? network : undefined;
      variable = branch.literal >> 1;
      network.undo(branch.mark);
      if (log && !truth) {
        log.length = branch.logLength;
        log.pushAll([CHOOSE, negate(branch.literal)]);
      }
      network.substitute(negate(branch.literal), TRUE);
    }
    if (meter.spend(15)) yield;
  }
}

/** Variables that stayed open count as false, and those that gates replaced take their gates' values. */
function moveOf(formula: Formula, matrix: MatrixCircuit, network: Network): Literal[] {
  const { gates, definitions } = matrix;
  const move = variablesOf(formula.blocks[0])
    .filter((variable) => variable <= gates.inputCount)
    .map((variable) => literalOf(variable, (network.resolve(positive(variable)) & 1) === 1));
  return definitions ? defineMove(formula, { ...matrix, definitions }, move) : move;
}

import { Circuit } from '../../src/formula/circuit.js';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { clausesOf, signedNumber } from '../../src/formula/formula.js';
import { preprocess } from '../../src/preprocess/preprocess.js';
import { PASSES } from '../../src/preprocess/table.js';
import { randomFormula } from '../support/random-formulas.js';

/** QBF_FUZZ=20 makes every property twenty times as thorough. */
export const SCALE = Number(process.env.QBF_FUZZ ?? 1);

export const NAMES = PASSES.map(({ name }) => name);

/** A few passes in random order, or now and then the default ones. */
export function randomPasses(random) {
  return random.chance(0.15) ? undefined : random.shuffle([...NAMES]).slice(0, random.between(2, 7));
}

/** A random formula, now and then with the things that passes look for: equal literals and twin gates. */
export function passFormula(random, maxVariables = 12, minVariables = 3) {
  const formula = randomFormula(random, minVariables, maxVariables - 2);
  const builder = new FormulaBuilder();
  const twins = [formula.variableCount + 1, formula.variableCount + 2];
  for (const { player, first, last } of formula.blocks)
    builder.quantify(player, formula.numbers.subarray(first, last + 1));
  builder.exists(...twins);
  for (const clause of clausesOf(formula))
    builder.addClause(clause.map((literal) => signedNumber(formula, literal)));
  const any = () => random.between(1, formula.variableCount) * random.pick([1, -1]);
  const [a, b] = [any(), any()];
  if (random.chance(0.15)) builder.clause(a, b).clause(-a, -b);
  else if (random.chance(0.3)) {
    for (const twin of twins) {
      builder.clause(-twin, a).clause(-twin, b).clause(twin, -a, -b);
      builder.clause(twin * random.pick([1, -1]), any(), any());
    }
  }
  return builder.build();
}

/** The clauses that are left once the literal is true. */
const after = (clauses, literal) =>
  clauses
    .filter((clause) => !clause.includes(literal))
    .map((clause) => clause.filter((other) => other !== (literal ^ 1)));

/** Plain search with unit clauses: expansion can make a formula too large for brute force. */
function wins(formula, clauses) {
  if (clauses.length === 0) return true;
  if (clauses.some((clause) => clause.every((literal) => formula.player[literal >> 1] === 1))) return false;
  const unit = clauses.find((clause) => clause.length === 1);
  if (unit) return wins(formula, after(clauses, unit[0]));
  const first = clauses.reduce((least, clause) => Math.min(least, ...clause), Infinity);
  const branch = (literal) => wins(formula, after(clauses, literal));
  return formula.player[first >> 1] === 0
    ? branch(first) || branch(first ^ 1)
    : branch(first) && branch(first ^ 1);
}

const listed = (formula) => Array.from(clausesOf(formula), (clause) => [...clause]);

export function decide(formula, fixed = []) {
  return wins(formula, fixed.reduce(after, listed(formula)));
}

/** Any one of the winning strategies, as a game tree, so that lifting cannot rely on a kind one. */
function randomStrategy(formula, truth, random) {
  const player = truth ? 0 : 1;
  const circuit = new Circuit(formula.variableCount);
  const functions = new Int32Array(formula.variableCount + 1);
  const last = formula.player.lastIndexOf(player);
  const play = (variable, clauses, path) => {
    if (variable > last) return;
    const literals = random.shuffle([2 * variable, 2 * variable + 1]);
    if (formula.player[variable] !== player) {
      for (const literal of literals) play(variable + 1, after(clauses, literal), circuit.and(path, literal));
      return;
    }
    const chosen = literals.find((literal) => wins(formula, after(clauses, literal)) === truth);
    if (chosen % 2 === 0) functions[variable] = circuit.or(functions[variable], path);
    play(variable + 1, after(clauses, chosen), path);
  };
  play(1, listed(formula), 1);
  return { player, circuit, functions };
}

function randomMove(formula, truth, random) {
  const move = [];
  for (let variable = 1; variable <= formula.blocks[0].last; variable++) {
    const literal = 2 * variable + random.below(2);
    move.push(decide(formula, [...move, literal]) === truth ? literal : literal ^ 1);
  }
  return move;
}

/** An engine: the passes, the tests' own solver, and the way back. */
export function behindPasses(passes, random = undefined) {
  return function* (original, context) {
    let outcome = yield* preprocess(original, context, passes);
    while (outcome.formula && !outcome.verdict) {
      const { formula, liftOrRetreat } = outcome;
      const truth = decide(formula);
      const hasMove = context.goal === 'move' && formula.blocks[0].player === (truth ? 0 : 1);
      const move = hasMove ? randomMove(formula, truth, random) : undefined;
      const strategy = context.goal === 'strategy' ? randomStrategy(formula, truth, random) : undefined;
      outcome = yield* liftOrRetreat({ truth, move, strategy });
    }
    return outcome.verdict ?? outcome;
  };
}

/** Whole runs of the pipeline under random wishes, for the property tests and the fuzz campaign. */
import { ENGINES } from '../../src/engines/table.js';
import { FormulaBuilder } from '../../src/formula/builder.js';
import { clausesOf, signedNumber } from '../../src/formula/formula.js';
import { PASSES, PREPROCESS_OPTIONS } from '../../src/preprocess/table.js';
import { check } from '../../src/solver/checking/check.js';
import { solve } from '../../src/solver/library/solve.js';
import { OPTIONS } from '../../src/solver/pipeline/request.js';
import { Stopped } from '../../src/work/errors.js';
import { randomSettings } from './random-formulas.js';

export function randomWishes(random, engine = random.pick(['auto', ...ENGINES.map((row) => row.name)])) {
  const row = ENGINES.find(({ name }) => name === engine);
  const goal = random.pick(['truth', 'move', ...(row?.gives ?? ['strategy', 'proof'])]);
  const preprocess = random.chance(0.5);
  const somePasses = random.shuffle(PASSES.map(({ name }) => name)).slice(0, random.between(1, 6));
  return {
    engine,
    seed: random.below(1000),
    set: randomSettings(
      random,
      row ? [...Object.values(row.options), ...Object.values(PREPROCESS_OPTIONS)] : OPTIONS,
    ),
    preprocess,
    passes: preprocess && random.chance(0.7) ? somePasses : undefined,
    witness: goal !== 'truth' && !(goal === 'proof' && engine === 'gates'),
    proof: goal === 'proof',
    verify: goal === 'strategy' || goal === 'proof',
  };
}

/** `true`, `false` or `undecided`; or an error, if the answer is not `truth` or its evidence is invalid. */
export async function trial(formula, wishes, truth, timeout = undefined) {
  try {
    const result = await solve(formula, { ...wishes, timeout });
    if (result.answer === 'unknown') return 'undecided';
    if (result.answer !== String(truth)) return new Error(`wrong answer from ${result.engine}`);
    if (wishes.witness && formula.blocks[0]?.player === (truth ? 0 : 1)) {
      const judgement = await check(
        formula,
        JSON.stringify({ answer: result.answer, witness: result.witness }),
        { timeout },
      );
      if (!judgement.valid) return new Error(`wrong witness from ${result.engine}: ${judgement.reason}`);
    }
    return result.answer;
  } catch (error) {
    return error instanceof Stopped ? 'undecided' : error;
  }
}

function signedClauses(formula) {
  return Array.from(clausesOf(formula), (clause) =>
    Array.from(clause, (literal) => signedNumber(formula, literal)),
  );
}

/** These clauses under the part of the formula's prefix that they use. */
function withClauses(formula, clauses) {
  const builder = new FormulaBuilder();
  const used = new Set(clauses.flat().map(Math.abs));
  for (const { player, first, last } of formula.blocks) {
    builder.quantify(
      player,
      formula.numbers.subarray(first, last + 1).filter((number) => used.has(number)),
    );
  }
  for (const clause of clauses) builder.addClause(clause);
  return builder.build();
}

export function withoutSomeClauses(formula, random, count) {
  return count === 0 ? formula : withClauses(formula, random.shuffle(signedClauses(formula)).slice(count));
}

/** Drops clauses, and then literals, for as long as the formula still fails. */
export async function shrink(formula, fails) {
  const build = (clauses) => withClauses(formula, clauses);
  let smallest = formula;
  let clauses = signedClauses(formula);
  const accept = async (candidate) => {
    if (!(await fails(build(candidate)))) return false;
    [clauses, smallest] = [candidate, build(candidate)];
    return true;
  };
  for (let size = clauses.length; size > 0; size >>= 1) {
    for (let at = 0; at < clauses.length;) if (!(await accept(clauses.toSpliced(at, size)))) at += size;
  }
  for (let index = 0; index < clauses.length; index++) {
    for (let at = 0; at < clauses[index].length;) {
      if (!(await accept(clauses.with(index, clauses[index].toSpliced(at, 1))))) at++;
    }
  }
  return smallest;
}

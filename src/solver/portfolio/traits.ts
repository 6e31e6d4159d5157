/** The yes-or-no facts about a formula from which `auto` guesses which lanes will pay. Each costs next to nothing. */
import { isGame } from '../../engines/core/bdd/game-search/traits.js';
import type { Formula } from '../../formula/formula.js';
import { blockSize, FORALL } from '../../formula/prefix.js';

const SAMPLED_CLAUSES = 2000;

function universals({ blocks }: Formula): number {
  return blocks.reduce((sum, block) => sum + (block.player === FORALL ? blockSize(block) : 0), 0);
}

/** The share of clauses with two literals, from a sample. Encoded gates give many, and preprocessors leave few. */
function binaryShare({ starts, clauseCount }: Formula): number {
  const samples = Math.min(clauseCount, SAMPLED_CLAUSES);
  let binaries = 0;
  for (let i = 0; i < samples; i++) {
    const clause = Math.floor((i * clauseCount) / samples);
    if (starts[clause + 1] - starts[clause] === 2) binaries++;
  }
  return binaries / Math.max(1, samples);
}

/** By the words in which `--verbose` gives them. */
export const TRAITS = {
  'circuit input': (formula) => formula.circuit !== undefined,
  'at most two blocks': ({ blocks }) => blocks.length <= 2,
  'five blocks or more': isGame,
  'few universals': (formula) => universals(formula) <= 40,
  'wide universal blocks': (formula) => universals(formula) > 16 * (formula.blocks.length >> 1),
  'many outer variables': ({ blocks, variableCount }) => (blocks.at(-1)?.first ?? 0) > 0.3 * variableCount,
  'few binary clauses': (formula) => binaryShare(formula) < 0.45,
  'many clauses a variable': ({ clauseCount, variableCount }) => clauseCount > 6 * variableCount,
  'small size': ({ literals }) => literals.length < 20_000,
  'large size': ({ literals }) => literals.length > 150_000,
} satisfies Record<string, (formula: Formula) => boolean>;

export type Trait = keyof typeof TRAITS;

export function traitsOf(formula: Formula): Trait[] {
  return (Object.keys(TRAITS) as Trait[]).filter((trait) => TRAITS[trait](formula));
}

/** Seeded formulas for property tests: about as many true as false, with and without gate structure. */
import { FormulaBuilder } from '../../src/formula/builder.js';

function randomPrefix(random, variableCount) {
  const blockCount = random.between(1, Math.min(variableCount, random.chance(0.3) ? 12 : 5));
  const innermost = random.chance(0.9) ? 0 : 1;
  const blocks = Array.from({ length: blockCount }, (_, index) => ({
    player: (innermost + blockCount - 1 - index) % 2,
    numbers: [],
  }));
  for (let number = 1; number <= variableCount; number++) {
    const block = number <= blockCount ? blocks[number - 1] : random.pick(blocks);
    (block.player === 1 && random.chance(0.25) ? blocks.at(-1) : block).numbers.push(number);
  }
  return variableCount > 30 ? withFewUniversals(random, blocks) : blocks;
}

/** With many universals a random formula is false at once, or true only after very many cubes. */
function withFewUniversals(random, blocks) {
  const universalBlocks = blocks.filter((block) => block.player === 1);
  const existentialBlocks = blocks.filter((block) => block.player === 0);
  if (existentialBlocks.length === 0) return blocks;
  const most = Math.ceil(random.between(3, 10) / universalBlocks.length);
  for (const { numbers } of universalBlocks) {
    for (const number of numbers.splice(most)) random.pick(existentialBlocks).numbers.push(number);
  }
  return blocks;
}

const signed = (random, number) => (random.chance(0.5) ? number : -number);
const several = (count, make) => Array.from({ length: count }, make);

function randomClauses(random, blocks, density) {
  const of = (player) => blocks.flatMap((block) => (block.player === player ? block.numbers : []));
  const [existentials, universals] = [of(0), of(1)];
  const draw = (numbers, count) =>
    several(numbers.length ? count : 0, () => signed(random, random.pick(numbers)));
  const width = existentials.length > 12 ? 3 : 2;
  const count = Math.round(density * (width - 1) * Math.max(1, existentials.length));
  // Some binary clauses keep a large formula from being a hard SAT problem.
  const short = existentials.length > 30 ? 0.2 + existentials.length / 700 : 0.1;
  return several(count, () => [
    ...draw(
      existentials,
      random.chance(0.3 / count) ? 1 : random.between(width, width + 1) - +random.chance(short),
    ),
    ...draw(universals, random.between(0, 2)),
  ]);
}

/** Defines `output` from earlier numbers; now and then only in one direction, as polarity-aware encoders do. */
function gateClauses(random, output, inputs) {
  const [a, b, c] = several(3, () => signed(random, random.pick(inputs)));
  const g = signed(random, output);
  // prettier-ignore
  const clauses = random.pick([
    [[-g, a], [-g, b], [g, -a, -b]],
    [[-g, a], [-g, b], [-g, c], [g, -a, -b, -c]],
    [[-g, a, b], [-g, -a, -b], [g, -a, b], [g, a, -b]],
    [[-g, -a, b], [-g, a, c], [g, -a, -b], [g, a, -c]],
  ]);
  return random.chance(0.15) ? clauses.filter((clause) => clause[0] === g) : clauses;
}

function circuitClauses(random, blocks, inputCount, gateCount) {
  const numbers = several(inputCount, (_, index) => index + 1);
  const clauses = [];
  blocks.push({ player: 0, numbers: [] });
  for (let gate = inputCount + 1; gate <= inputCount + gateCount; gate++) {
    clauses.push(...gateClauses(random, gate, numbers));
    numbers.push(gate);
    (random.chance(0.1)
      ? random.pick(blocks.filter((block) => block.player === 0))
      : blocks.at(-1)
    ).numbers.push(gate);
  }
  const late = numbers.slice(-Math.ceil(0.7 * numbers.length));
  const constraint = () => several(random.between(2, 4), () => signed(random, random.pick(late)));
  return [...clauses, ...several(random.between(1, 3 + (inputCount >> 1)), constraint)];
}

export function randomFormula(random, minVariables = 1, maxVariables = 12) {
  const variableCount = random.between(minVariables, maxVariables);
  const gateCount = random.chance(0.4) ? Math.floor(variableCount * (0.3 + 0.4 * random.fraction())) : 0;
  const blocks = randomPrefix(random, variableCount - gateCount);
  const clauses =
    gateCount > 0
      ? circuitClauses(random, blocks, variableCount - gateCount, gateCount)
      : randomClauses(random, blocks, 0.7 + 2.6 * random.fraction());
  const builder = new FormulaBuilder();
  for (const { player, numbers } of blocks) builder.quantify(player, random.shuffle(numbers));
  for (const clause of random.shuffle(clauses)) builder.addClause(random.shuffle(clause));
  return builder.build();
}

/** Random legal values for about half of the given options. */
export function randomSettings(random, options) {
  const chosen = Object.values(options).filter(() => random.chance(0.5));
  return Object.fromEntries(chosen.map((option) => [option.key, option.sample(random)]));
}

/** An analysis as lines for people. */
import type { TreeSummary } from '../tree-report.js';
import type { Analysis, BackdoorSummary } from './analyze.js';
import type { GateCounts, Overview } from './overview.js';
import type { DependencySummary } from './pairs.js';

const LABEL_WIDTH = 16;
const MAX_SHAPE_CHARACTERS = 60;

function shortShape(shape: string): string {
  if (shape.length <= MAX_SHAPE_CHARACTERS) return shape;
  const blocks = shape.split(/(?=[AE])/);
  return blocks.length <= 8 ? shape : `${blocks.slice(0, 4).join('')}...${blocks.slice(-4).join('')}`;
}

function describeLengths({ min, mean, max, counts }: Overview['clauseLengths']): string {
  const longer = Object.entries(counts).reduce((sum, [length, count]) => sum + (+length > 3 ? count : 0), 0);
  const short = ['unit', 'binary', 'ternary'].map((word, index) => `${counts[index + 1] ?? 0} ${word}`);
  return `${min} to ${max}, mean ${mean} (${short.join(', ')}, ${longer} longer)`;
}

function describeClasses({ horn, twoCnf, twoBlocks }: Overview['classes']): string {
  return (
    [horn && 'Horn', twoCnf && '2CNF', twoBlocks && 'two blocks'].filter(Boolean).join(', ') || 'general'
  );
}

function describeGates(gates: GateCounts | null): string {
  if (gates === null) return 'not counted: the formula is too large';
  const kinds = Object.entries(gates.kinds).map(([kind, count]) => `${count} ${kind}`);
  return gates.total === 0
    ? 'none found'
    : `${gates.total} in ${gates.clauses} clauses (${kinds.join(', ')})`;
}

function describeTree({
  nodes,
  branches,
  height,
  universalDepth,
  prefixUniversalDepth,
}: TreeSummary): string[] {
  const depth = ({ max, mean }: TreeSummary['universalDepth']): string => `at most ${max}, mean ${mean}`;
  return [
    `nodes ${nodes}, branches ${branches}, height ${height}`,
    `universals above an existential: ${depth(universalDepth)} (in the prefix: ${depth(prefixUniversalDepth)})`,
  ];
}

function describeDependencies(summary: DependencySummary): string[] {
  const percent = Number((100 * summary.share).toPrecision(4));
  return [
    `${summary.count} under ${summary.scheme}: ${percent}% of the ${summary.trivialCount} trivial pairs`,
    `${summary.onUniversals} on universals, ${summary.onExistentials} on existentials`,
  ];
}

function describeBackdoor({ class: base, kind, scheme, maxSize, variables }: BackdoorSummary): string[] {
  const title = `${kind}, into ${base}, under ${scheme}`;
  if (!variables) return [`${title}: none up to size ${maxSize}`];
  const found = `${title}: size ${variables.length} {${variables.join(', ')}}`;
  return kind === 'weak' ? [found, 'so the formula is true'] : [found];
}

function labelled(label: string, ...lines: string[]): string[] {
  return lines.map((line, index) => (index === 0 ? label : '').padEnd(LABEL_WIDTH) + line);
}

export function* analysisLines(analysis: Analysis): Generator<string> {
  const { variables, prefix, gates, tree, dependencies, width, backdoor } = analysis;
  yield* labelled(
    'variables',
    `${variables.total} (${variables.existential} existential, ${variables.universal} universal)`,
  );
  yield* labelled('clauses', `${analysis.clauses} (${analysis.literals} literals)`);
  yield* labelled('blocks', `${prefix.blocks} ${shortShape(prefix.shape)}`);
  yield* labelled('clause lengths', describeLengths(analysis.clauseLengths));
  yield* labelled('class', describeClasses(analysis.classes));
  if (gates !== undefined) yield* labelled('gates', describeGates(gates));
  if (tree) yield* labelled('tree', ...describeTree(tree));
  if (dependencies) yield* labelled('dependencies', ...describeDependencies(dependencies));
  if (width) yield* labelled('width', `at most ${width.bound} (QuTE: ${width.qute})`);
  if (backdoor) yield* labelled('backdoor', ...describeBackdoor(backdoor));
  for (const pair of dependencies?.pairs ?? []) yield* labelled('pair', pair.join(' '));
}

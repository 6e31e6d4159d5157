/**
 * A literal base as a file, which docs/strategies.md describes. Users store these:
 * a change of meaning needs a new version, and every old one stays readable.
 */
import type { Edge } from '../diagrams/node-table.js';
import { readWhole, textReader } from '../formats/collecting.js';
import type { Reader } from '../formats/reader.js';
import { bitNames, type Domain, integerDomain, labelDomain } from '../formula/domain.js';
import { FALSE, type Literal, negative, positive } from '../formula/literal.js';
import { blockSize, createPrefix, EXISTS, FORALL, type Player } from '../formula/prefix.js';
import { variableNamed } from '../formula/values.js';
import { InputError } from '../work/errors.js';
import type { Meter, Task } from '../work/task.js';
import { type Board, createBdd, isInOnePiece, type LiteralBase, openGuards, playerName } from './base.js';

const MAGIC = 'qbf-literal-base';
/** Version 2 adds the `domain` lines. A file without them is written as version 1, which more releases open. */
const VERSION = 2;

const MAX_BYTES = 2 ** 28;

/** Gives the text that `readBase` takes. */
export function baseReader(): Reader<string> {
  return textReader(MAX_BYTES);
}

export function isBaseFile(head: Uint8Array): boolean {
  return readWhole(baseReader(), head).trimStart().startsWith(MAGIC);
}

/** The lines of the file, once its nodes are numbered. */
export function* baseLines(base: LiteralBase): Task<Iterable<string>> {
  const { bdd, guards } = base;
  const numbers = new Map<number, number>();
  for (const guard of guards) yield* bdd.fold(guard, numbers, () => numbers.size + 1);
  const show = (edge: Edge): number => 2 * (numbers.get(edge >> 1) ?? 0) + (edge & 1);
  function* lines(): Generator<string> {
    yield `${MAGIC} ${base.domains ? VERSION : 1}`;
    yield `winner ${playerName(base.winner)}`;
    yield `outer ${base.outerCount}`;
    for (const { player, first, last } of base.blocks) {
      yield `${playerName(player)} ${JSON.stringify(base.names.slice(first, last + 1))}`;
    }
    for (const [name, domain] of base.domains ?? []) {
      const values = 'labels' in domain ? [domain.labels] : [domain.low, domain.high];
      yield `domain ${JSON.stringify([name, ...values])}`;
    }
    for (const node of numbers.keys()) {
      yield `node ${bdd.labelOf(2 * node)} ${show(bdd.low(2 * node))} ${show(bdd.high(2 * node))}`;
    }
    for (let variable = 1; variable <= base.variableCount; variable++) {
      if (base.player[variable] !== base.winner) continue;
      yield `guards ${variable} ${show(guards[negative(variable)])} ${show(guards[positive(variable)])}`;
    }
    yield 'end';
  }
  return lines();
}

/** Goes through the lines that are not blank. */
class Lines {
  private readonly pattern = /([^\r\n]*)(?:\r\n|\r|\n|$)/y;
  /** The next line, trimmed, with its number; none at the end. */
  private next?: string;
  private nextNumber = 0;
  private takenNumber = 0;

  constructor(private readonly text: string) {
    this.advance();
  }

  fail(message: string, line = this.takenNumber): never {
    throw new InputError(message, line);
  }

  /** The rest of the next line, if it starts with this word. */
  take(keyword: string): string | undefined {
    const line = this.next;
    if (line?.split(/\s/, 1)[0] !== keyword) return undefined;
    this.takenNumber = this.nextNumber;
    this.advance();
    return line.slice(keyword.length).trim();
  }

  expect(keyword: string): string {
    if (this.next === undefined) this.fail('the file ends too early', this.nextNumber || 1);
    return this.take(keyword) ?? this.fail(`expected a line that starts with "${keyword}"`, this.nextNumber);
  }

  expectEnd(): void {
    this.expect('end');
    if (this.next !== undefined) this.fail('text follows "end"', this.nextNumber);
  }

  /** Whole numbers, each at most its bound. */
  numbers(text: string, ...bounds: number[]): number[] {
    const words = text.split(/\s+/);
    const fits =
      words.length === bounds.length && words.every((word, i) => /^\d+$/.test(word) && +word <= bounds[i]);
    return fits ? words.map(Number) : this.fail('a number is missing or out of range');
  }

  private advance(): void {
    const { pattern, text } = this;
    this.next = undefined;
    while (this.next === undefined && pattern.lastIndex < text.length) {
      this.next = pattern.exec(text)![1].trim() || undefined;
      this.nextNumber++;
    }
  }
}

/** Checks the structure. Whether the guards are those of a given formula cannot be told from the file. */
export function* readBase(text: string, meter: Meter): Task<LiteralBase> {
  const lines = new Lines(text);
  const [version] = lines.numbers(lines.expect(MAGIC), Infinity);
  if (version < 1 || version > VERSION)
    lines.fail(`version ${version} is not known to this release, which reads up to version ${VERSION}`);
  const winnerName = lines.expect('winner');
  if (winnerName !== 'exists' && winnerName !== 'forall') lines.fail('the winner is "exists" or "forall"');
  const winner = winnerName === 'exists' ? EXISTS : FORALL;
  const plain = yield* readBoard(lines, meter);
  const board = version === 1 ? plain : yield* withDomains(plain, lines, meter);

  const bdd = createBdd(board, meter);
  const edges: Edge[] = [FALSE];
  /** By node of the file: the last variable that it reads. */
  const lasts = [0];
  const edgeAt = (written: Literal): Edge => edges[written >> 1] ^ (written & 1);
  for (let rest = lines.take('node'); rest !== undefined; rest = lines.take('node')) {
    const [variable, low, high] = lines.numbers(
      rest,
      board.variableCount,
      2 * edges.length - 1,
      2 * edges.length - 1,
    );
    if (bdd.level[variable] >= Math.min(bdd.levelOf(edgeAt(low)), bdd.levelOf(edgeAt(high)))) {
      lines.fail('the node is out of order');
    }
    edges.push(bdd.node(variable, edgeAt(low), edgeAt(high)));
    lasts.push(Math.max(variable, lasts[low >> 1], lasts[high >> 1]));
    if (meter.spend(100)) yield;
  }
  const guards = openGuards(board);
  for (let variable = 1; variable <= board.variableCount; variable++) {
    if (board.player[variable] !== winner) continue;
    const [named, low, high] = lines.numbers(
      lines.expect('guards'),
      Infinity,
      2 * edges.length - 1,
      2 * edges.length - 1,
    );
    if (named !== variable) lines.fail(`expected the guards of variable ${variable}`);
    if (Math.max(lasts[low >> 1], lasts[high >> 1]) >= variable) lines.fail('a guard reads a later variable');
    guards[negative(variable)] = edgeAt(low);
    guards[positive(variable)] = edgeAt(high);
    if (meter.spend(100)) yield;
  }
  lines.expectEnd();
  return { ...board, winner, bdd, guards };
}

function* readBoard(lines: Lines, meter: Meter): Task<Board> {
  const [outerCount] = lines.numbers(lines.expect('outer'), Infinity);
  const runs: { player: Player; size: number }[] = [];
  const names = new Set<string>();
  for (;;) {
    const existential = lines.take('exists');
    const list = existential ?? lines.take('forall');
    if (list === undefined) break;
    const block = namesIn(list) ?? lines.fail('expected a JSON list of names');
    for (const name of block) {
      if (names.has(name)) lines.fail('two variables have one name');
      names.add(name);
      if (meter.spend(50)) yield;
    }
    runs.push({ player: existential === undefined ? FORALL : EXISTS, size: block.length });
  }
  const prefix = createPrefix(runs);
  if (outerCount > (prefix.blocks.length > 0 ? blockSize(prefix.blocks[0]) : 0)) {
    lines.fail('the first move is larger than the first block');
  }
  return { ...prefix, names: ['', ...names], outerCount };
}

function* withDomains(plain: Board, lines: Lines, meter: Meter): Task<Board> {
  const domains = new Map<string, Domain>();
  for (let rest = lines.take('domain'); rest !== undefined; rest = lines.take('domain')) {
    const [name, ...values] = listIn(rest) ?? [];
    if (typeof name !== 'string') return lines.fail('expected a JSON list that starts with a name');
    if (domains.has(name) || variableNamed(plain, name)) lines.fail('two variables have one name');
    const domain = domainIn(name, values, lines);
    const bits = bitNames(name, domain).map((bit) => variableNamed(plain, bit)?.bits[0] ?? 0);
    if (bits.includes(0) || !isInOnePiece(plain, { name, bits }))
      lines.fail('the bits of this variable do not follow one another in a block');
    domains.set(name, domain);
    if (meter.spend(200 + rest.length)) yield;
  }
  return domains.size > 0 ? { ...plain, domains } : plain;
}

function domainIn(name: string, values: unknown[], lines: Lines): Domain {
  const [first, second] = values;
  try {
    if (values.length === 1 && Array.isArray(first)) return labelDomain(name, first as string[]);
    if (values.length === 2) return integerDomain(name, first as number, second as number);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return lines.fail('expected two bounds or a list of labels');
}

function namesIn(json: string): string[] | undefined {
  const list = listIn(json);
  return list?.every((name) => typeof name === 'string') ? list : undefined;
}

function listIn(json: string): unknown[] | undefined {
  try {
    const list: unknown = JSON.parse(json);
    return Array.isArray(list) ? list : undefined;
  } catch {
    return undefined;
  }
}

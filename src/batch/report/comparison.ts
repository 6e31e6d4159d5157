/** Lays results out as a grid of instances and solvers, and judges each answer against what else is known. */
import { basename, dirname } from 'node:path';
import { type Brief, isFailure, type Result, type Status, type Truth } from '../results.js';

/** `wrong` contradicts the expected or a verified answer; `disputed` contradicts a run that is no better founded. */
export type Verdict = Status | 'wrong' | 'disputed';

export interface Run {
  readonly result: Brief;
  readonly verdict: Verdict;
  /** Why the run fails the evaluation, if it does. */
  readonly problem?: string;
}

export interface Row {
  readonly file: string;
  readonly family: string;
  /** By solver; missing where one has not run. */
  readonly runs: readonly (Run | undefined)[];
}

/** A comparison whose rows may be made anew on each pass, so that none is stored. */
export interface RowStream {
  readonly solvers: readonly string[];
  readonly rows: Iterable<Row>;
  /** What makes the comparison less than fair. */
  readonly warnings: readonly string[];
}

export interface Comparison extends RowStream {
  readonly rows: readonly Row[];
}

export interface Source {
  readonly name: string;
  readonly results: readonly Result[];
}

interface Column {
  readonly label: string;
  readonly source: string;
  /** By instance. */
  readonly results: Map<string, Result>;
}

export function compare(sources: readonly Source[]): Comparison {
  const identify = identifier(sources);
  const columns = mergeColumns(sources.flatMap((source) => columnsOf(source, identify)));
  const solvers = namesOf(columns);
  const instances = new Map<string, Result>();
  for (const { results } of sources) {
    for (const result of results)
      if (!instances.has(identify(result))) instances.set(identify(result), result);
  }
  const rows = [...instances].map(([instance, first]) =>
    rowOf(
      first,
      columns.map((column) => column.results.get(instance)),
      solvers,
    ),
  );
  return { solvers, rows, warnings: warningsAbout(rows, solvers) };
}

/** For the results of one batch, in which those of an instance come together. */
export function compareInOrder(results: () => Iterable<Brief>): RowStream {
  const columns = new Map<string, number>();
  for (const { solver } of results()) if (!columns.has(solver)) columns.set(solver, columns.size);
  const solvers = [...columns.keys()];
  function* makeRows(): Generator<Row> {
    for (const group of byInstance(results())) {
      const cells: (Brief | undefined)[] = solvers.map(() => undefined);
      for (const result of group) cells[columns.get(result.solver)!] = result;
      yield rowOf(group[0], cells, solvers);
    }
  }
  const rows = { [Symbol.iterator]: makeRows };
  return { solvers, rows, warnings: warningsAbout(rows, solvers) };
}

function* byInstance(results: Iterable<Brief>): Generator<Brief[]> {
  const group: Brief[] = [];
  for (const result of results) {
    if (group.length > 0 && group[0].file !== result.file) yield group.splice(0);
    group.push(result);
  }
  if (group.length > 0) yield group;
}

/** Every run, with the names under which it is reported. */
export function* runsOf({ solvers, rows }: RowStream): Generator<Run & { row: Row; solver: string }> {
  for (const row of rows) {
    for (const [index, run] of row.runs.entries()) if (run) yield { ...run, row, solver: solvers[index] };
  }
}

/**
 * Machines keep a set under different paths, so an instance is known by its content, its name and its folder's
 * name. The whole path counts only where one batch holds two files that are alike in all three.
 */
function identifier(sources: readonly Source[]): (result: Result) => string {
  const shortKey = ({ digest, file, family }: Result): string =>
    `${digest}/${basename(dirname(file) === '.' ? family : dirname(file))}/${basename(file)}`;
  const ambiguous = new Set<string>();
  for (const { results } of sources) {
    const files = new Map<string, string>();
    for (const result of results) {
      const key = shortKey(result);
      const run = `${key}/${result.solver}`;
      if ((files.get(run) ?? result.file) !== result.file) ambiguous.add(key);
      files.set(run, result.file);
    }
  }
  return (result) => (ambiguous.has(shortKey(result)) ? `${result.digest}:${result.file}` : shortKey(result));
}

/** A column for each label, and more where the label has run an instance again. */
function columnsOf({ name, results }: Source, identify: (result: Result) => string): Column[] {
  const columns: Column[] = [];
  for (const result of results) {
    const instance = identify(result);
    const home = columns.find((column) => column.label === result.solver && fits(column, instance, result));
    if (home) home.results.set(instance, result);
    else columns.push({ label: result.solver, source: name, results: new Map([[instance, result]]) });
  }
  return columns;
}

/** Shards of one label add up. Two measurements of the same runs stay apart, to be compared. */
function mergeColumns(columns: readonly Column[]): Column[] {
  const merged: Column[] = [];
  for (const column of columns) {
    const entries = [...column.results];
    const home = merged.find(
      (other) => other.label === column.label && entries.every((entry) => fits(other, ...entry)),
    );
    if (home) for (const entry of entries) home.results.set(...entry);
    else merged.push(column);
  }
  return merged;
}

function fits(column: Column, instance: string, result: Result): boolean {
  const present = column.results.get(instance);
  return !present || JSON.stringify(present) === JSON.stringify(result);
}

function namesOf(columns: readonly Column[]): string[] {
  const names = new Set<string>();
  for (const { label, source } of columns) {
    const stem = columns.filter((other) => other.label === label).length > 1 ? `${label} (${source})` : label;
    let name = stem;
    for (let count = 2; names.has(name); count++) name = `${stem} ${count}`;
    names.add(name);
  }
  return [...names];
}

function rowOf(
  { file, family }: Brief,
  cells: readonly (Brief | undefined)[],
  solvers: readonly string[],
): Row {
  return { file, family, runs: cells.map((result) => result && judge(result, cells, solvers)) };
}

function judge(result: Brief, row: readonly (Brief | undefined)[], solvers: readonly string[]): Run {
  const { status, answer, message } = result;
  if (isFailure(status)) return { result, verdict: status, problem: message ?? status };
  if (status !== 'solved') return { result, verdict: status };

  const opposite: Truth = answer === 'true' ? 'false' : 'true';
  const fault = (verdict: Verdict, why: string): Run => ({
    result,
    verdict,
    problem: `answered ${answer}, but ${why}`,
  });
  if (row.some((other) => other?.expected === opposite)) return fault('wrong', `${opposite} is expected`);
  const rivals = solvers.filter((_, index) => row[index]?.answer === opposite).join(', ');
  const isProved = (truth: string): boolean => row.some((other) => other?.answer === truth && other.verified);
  const isBacked =
    row.some((other) => other?.expected === answer) || (isProved(answer) && !isProved(opposite));
  if (rivals === '' || isBacked) return { result, verdict: status };
  if (isProved(opposite) && !isProved(answer)) return fault('wrong', `${opposite} has a checked certificate`);
  return fault('disputed', `${rivals} answered ${opposite}`);
}

function warningsAbout(rows: Iterable<Row>, solvers: readonly string[]): string[] {
  const limits = ({ timeout, memoryLimit }: Brief): string => `${timeout} ${memoryLimit}`;
  const columns = solvers.map((solver) => ({
    solver,
    absent: 0,
    conditions: new Set<string>(),
    modes: new Set<boolean>(),
  }));
  let [count, unequal] = [0, 0];
  for (const { runs } of rows) {
    count++;
    if (new Set(runs.flatMap((run) => (run ? limits(run.result) : []))).size > 1) unequal++;
    for (const [index, column] of columns.entries()) {
      const result = runs[index]?.result;
      if (result) column.conditions.add(`${limits(result)} ${result.build} ${result.options}`);
      else column.absent++;
      if (result) column.modes.add(result.reused === undefined);
    }
  }
  const warnings: string[] = [];
  for (const { solver, absent, conditions, modes } of columns) {
    if (absent > 0) warnings.push(`${solver} has not run on ${absent} of ${count} instances`);
    if (conditions.size > 1)
      warnings.push(`${solver} did not run under the same options and limits throughout`);
    if (modes.size > 1) warnings.push(`${solver} ran with --reuse only in part, so its times are not alike`);
  }
  if (unequal > 0) warnings.push(`the solvers had different limits on ${unequal} of ${count} instances`);
  return warnings;
}

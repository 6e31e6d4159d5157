/** The report for other programs: CSV, JSON and JUnit XML. */
import { type Comparison, type RowStream, type Run, runsOf } from './comparison.js';
import { csvCell, type Markup, markup } from './escape.js';
import { familyScores, FIGURES, listed, totalScores } from './scores.js';

const JSON_REPORT_VERSION = 1;
const SCORE_COLUMNS = ['solver', 'family', ...FIGURES] as const;
const MEASURES = ['seconds', 'cpuSeconds', 'memoryMb', 'variables', 'clauses', 'blocks', 'prefix'] as const;

/** The totals come first, with an empty family. */
export function* csvScores(comparison: Comparison): Generator<string> {
  yield SCORE_COLUMNS.join();
  for (const score of [totalScores(comparison), ...familyScores(comparison)].flatMap(listed)) {
    yield SCORE_COLUMNS.map((column) => csvCell(score[column])).join();
  }
}

export function* csvRuns(comparison: Comparison): Generator<string> {
  yield ['file', 'family', 'solver', 'answer', 'verdict', ...MEASURES].join();
  for (const { row, solver, result, verdict } of runsOf(comparison)) {
    const measures = MEASURES.map((measure) => result[measure]);
    yield [row.file, row.family, solver, result.answer, verdict, ...measures].map(csvCell).join();
  }
}

export function jsonReport(comparison: RowStream): string {
  const problems = [];
  for (const { row, solver, verdict, problem } of runsOf(comparison)) {
    if (problem !== undefined) problems.push({ file: row.file, solver, verdict, message: problem });
  }
  const totals = totalScores(comparison);
  return JSON.stringify({
    version: JSON_REPORT_VERSION,
    instances: totals.virtualBest.runs,
    ...totals,
    families: familyScores(comparison).map((scores) => ({ family: scores.virtualBest.family, ...scores })),
    problems,
    warnings: comparison.warnings,
  });
}

/** A suite for each solver and a case for each run. A bad answer is a failure, a crash an error, an open run skipped. */
export function* junitReport({ solvers, rows }: Comparison): Generator<string> {
  yield '<?xml version="1.0" encoding="UTF-8"?>';
  yield markup`<testsuites name="qbf" ${junitCounts(rows.flatMap((row) => row.runs))}>`.text;
  for (const [index, solver] of solvers.entries()) {
    yield markup`  <testsuite name="${solver}" ${junitCounts(rows.map((row) => row.runs[index]))}>`.text;
    for (const { file, family, runs } of rows) {
      const run = runs[index];
      if (!run) continue;
      const element = junitElement(run);
      const message = `${run.verdict}: ${run.problem ?? 'no answer'}`;
      // Some readers show the attribute, and GitLab the text.
      const note = element && markup`<${element} message="${message}">${message}</${element}>`;
      const names = markup`classname="${solver}.${family}" name="${file}"`;
      yield markup`    <testcase ${names} time="${run.result.seconds.toFixed(3)}">${note}</testcase>`.text;
    }
    yield '  </testsuite>';
  }
  yield '</testsuites>';
}

function junitElement({ verdict, problem }: Run): 'failure' | 'error' | 'skipped' | undefined {
  if (problem === undefined) return verdict === 'solved' ? undefined : 'skipped';
  return verdict === 'crashed' || verdict === 'unreadable' ? 'error' : 'failure';
}

function junitCounts(cells: readonly (Run | undefined)[]): Markup {
  const runs = cells.filter((run) => run !== undefined);
  const count = (element: string): number => runs.filter((run) => junitElement(run) === element).length;
  const seconds = runs.reduce((sum, run) => sum + run.result.seconds, 0).toFixed(3);
  return markup`tests="${runs.length}" failures="${count('failure')}" errors="${count('error')}" skipped="${count('skipped')}" time="${seconds}"`;
}

/** The figures of an evaluation, for each solver and for the virtual best, over all instances and by family. */
import type { Comparison, Row, Run } from './comparison.js';

export const VIRTUAL_BEST = 'virtual best';

export interface Score {
  readonly solver: string;
  /** Null over all families. */
  readonly family: string | null;
  readonly runs: number;
  readonly solved: number;
  readonly true: number;
  readonly false: number;
  /** Solved by no other. Null for the virtual best. */
  readonly unique: number | null;
  readonly open: number;
  readonly failed: number;
  /** Mean seconds, an unsolved run counting as twice its time limit. Null if such a run had no limit. */
  readonly par2: number | null;
}

export interface Scores {
  readonly solvers: Score[];
  /** Of a solver that takes the fastest right answer on each instance. */
  readonly virtualBest: Score;
}

export function isSolved(run: Run | undefined): run is Run & { verdict: 'solved' } {
  return run?.verdict === 'solved';
}

/** The seconds that PAR-2 charges. */
function penalizedSeconds({ verdict, result }: Run): number {
  return verdict === 'solved' ? result.seconds : 2 * (result.timeout ?? Infinity);
}

export function bestRun({ runs }: Row): Run {
  const rank = (run: Run): number => (run.verdict === 'solved' ? 0 : run.problem ? 2 : 1);
  const better = (left: Run, right: Run): number =>
    rank(left) - rank(right) || penalizedSeconds(left) - penalizedSeconds(right) || 0;
  return runs.filter((run) => run !== undefined).sort(better)[0];
}

export function totalScores({ solvers, rows }: Comparison): Scores {
  return scoresOver(rows, solvers, null);
}

export function familyScores({ solvers, rows }: Comparison): Scores[] {
  const families = new Map<string, Row[]>();
  for (const row of rows) if (!families.get(row.family)?.push(row)) families.set(row.family, [row]);
  return [...families.keys()].sort().map((family) => scoresOver(families.get(family)!, solvers, family));
}

/** The virtual best of one solver would only repeat it. */
export function listed({ solvers, virtualBest }: Scores): Score[] {
  return solvers.length > 1 ? [...solvers, virtualBest] : solvers;
}

function scoresOver(rows: readonly Row[], solvers: readonly string[], family: string | null): Scores {
  const solvedOnce = rows.filter((row) => row.runs.filter(isSolved).length === 1);
  const scores = solvers.map((solver, index) => {
    const unique = solvedOnce.filter((row) => isSolved(row.runs[index])).length;
    return score(
      solver,
      family,
      rows.flatMap((row) => row.runs[index] ?? []),
      unique,
    );
  });
  return {
    solvers: scores.filter(({ runs }) => runs > 0),
    virtualBest: score(VIRTUAL_BEST, family, rows.map(bestRun), null),
  };
}

function score(solver: string, family: string | null, runs: readonly Run[], unique: number | null): Score {
  const solved = runs.filter(isSolved);
  const trues = solved.filter((run) => run.result.answer === 'true').length;
  const failed = runs.filter((run) => run.problem !== undefined).length;
  const par2 = runs.reduce((sum, run) => sum + penalizedSeconds(run), 0) / runs.length;
  return {
    ...{
      solver,
      family,
      runs: runs.length,
      solved: solved.length,
      true: trues,
      false: solved.length - trues,
    },
    ...{ unique, open: runs.length - solved.length - failed, failed },
    par2: Number.isFinite(par2) ? Number(par2.toFixed(3)) : null,
  };
}

/** The columns of every table of scores. */
export const FIGURES = ['runs', 'solved', 'true', 'false', 'unique', 'open', 'failed', 'par2'] as const;
export const FIGURE_HEADINGS = FIGURES.map((figure) => (figure === 'par2' ? 'PAR-2' : figure));

export function figureTexts(score: Score): string[] {
  return FIGURES.map((figure) => score[figure]?.toFixed(figure === 'par2' ? 2 : 0) ?? '-');
}

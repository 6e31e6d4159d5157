/** The report as one HTML page that needs no other file and no network. */
import { createHash } from 'node:crypto';
import { type Comparison, type Row, type Run, runsOf } from './comparison.js';
import { Markup, markup } from './escape.js';
import { SCRIPT, STYLE } from './page-assets.js';
import { cactusPlot, scatterPlot, seriesClass, sizePlot } from './plots.js';
import {
  bestRun,
  familyScores,
  FIGURE_HEADINGS,
  FIGURES,
  figureTexts,
  isSolved,
  listed,
  type Score,
  totalScores,
  VIRTUAL_BEST,
} from './scores.js';

export function htmlReport(comparison: Comparison): string {
  const hash = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const policy = `default-src 'none'; style-src ${hash(STYLE)}; script-src ${hash(SCRIPT)}`;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="qbf report">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>QBF evaluation</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<h1>QBF evaluation</h1>
<p>${overview(comparison)}</p>
${problemsSection(comparison)}
${solversSection(comparison)}
<div class="plots">${cactusSection(comparison)}${scatterSection(comparison)}</div>
${familiesSection(comparison)}
${instancesSection(comparison)}
<script>${new Markup(SCRIPT)}</script>
</body>
</html>`.text;
}

function overview({ solvers, rows }: Comparison): string {
  const counted = (count: number, one: string, many: string): string =>
    `${count} ${count === 1 ? one : many}`;
  const families = new Set(rows.map((row) => row.family)).size;
  const timeouts = new Set(rows.flatMap((row) => row.runs.flatMap((run) => run?.result.timeout ?? [])));
  const seconds = [...timeouts].sort((left, right) => left - right).join(' or ');
  return [
    counted(solvers.length, 'solver', 'solvers'),
    `${counted(rows.length, 'instance', 'instances')} in ${counted(families, 'family', 'families')}`,
    seconds ? `time limit ${seconds} s` : 'no time limit',
  ].join(' · ');
}

function problemsSection(comparison: Comparison): Markup | false {
  const items = [...runsOf(comparison)]
    .filter(({ problem }) => problem !== undefined)
    .map(
      ({ row, solver, verdict, problem }) =>
        markup`<li><b>${verdict}</b> ${solver} on ${row.file}: ${problem}</li>`,
    );
  return (
    items.length > 0 &&
    markup`<section id="problems"><h2>Failed runs: ${items.length}</h2><ul>${items}</ul></section>`
  );
}

function solversSection(comparison: Comparison): Markup {
  const rows = listed(totalScores(comparison)).map((score, index) => {
    const style = score.unique === null ? 'best' : seriesClass(index);
    return [markup`<td class="text key ${style}">${score.solver}</td>`, ...figureCells(score)];
  });
  const warnings = comparison.warnings.map((warning) => markup`<li>${warning}</li>`);
  return markup`<section id="solvers"><h2>Solvers</h2>
<p>PAR-2 is the mean time in seconds, an unsolved run counting as twice its limit. A heading sorts its table.</p>
${table(['solver'], FIGURE_HEADINGS, rows)}${warnings.length > 0 && markup`<ul>${warnings}</ul>`}</section>`;
}

function cactusSection(comparison: Comparison): Markup {
  const keys = comparison.solvers.map((solver, index) => key(seriesClass(index), solver));
  return markup`<section><h2>Solved within a time</h2>
<p class="legend">Lower and further right is better.</p>${cactusPlot(comparison)}
<p class="legend">${keys}${keys.length > 1 && key('best', VIRTUAL_BEST)}</p></section>`;
}

function scatterSection(comparison: Comparison): Markup {
  const { solvers } = comparison;
  const keys = [key('true', 'true'), key('false', 'false'), key('unknown', 'open'), key('failed', 'failed')];
  if (solvers.length < 2) {
    return markup`<section><h2>Time against size</h2>
<p class="legend">∞ is unsolved.</p>${sizePlot(comparison)}<p class="legend">${keys}</p></section>`;
  }
  const choice = (id: string, chosen: number): Markup => {
    const options = solvers.map(
      (solver, index) => markup`<option${index === chosen && ' selected'}>${solver}</option>`,
    );
    return markup`<label>${id} <select id="${id}" autocomplete="off">${options}</select></label>`;
  };
  return markup`<section><h2>Head to head</h2>
<p class="legend">${choice('across', 0)}${choice('up', 1)}</p>${scatterPlot(comparison)}
<p class="legend">${keys}<span>∞ is unsolved</span></p></section>`;
}

function familiesSection(comparison: Comparison): Markup {
  const rows = familyScores(comparison).flatMap((scores) => {
    const most = Math.max(...scores.solvers.map(({ solved }) => solved));
    const isContested = scores.solvers.some(({ solved }) => solved < most);
    return listed(scores).map((score) => {
      const isLeading = isContested && score.unique !== null && score.solved === most;
      return [textCell(score.family ?? ''), textCell(score.solver), ...figureCells(score, isLeading)];
    });
  });
  return markup`<section id="families"><h2>Families</h2>${table(['family', 'solver'], FIGURE_HEADINGS, rows)}</section>`;
}

function instancesSection({ solvers, rows }: Comparison): Markup {
  const folder = sharedFolder(rows);
  const cells = rows.map((row) => {
    const best = bestRun(row);
    const answer = best.verdict === 'solved' ? best.result.answer : 'unknown';
    const sizes = (['variables', 'clauses', 'blocks'] as const).map((size) =>
      numberCell(row.runs.find((run) => run?.result[size] !== undefined)?.result[size]),
    );
    const times = row.runs.map((run) => runCell(run, solvers.length > 1 && run === best));
    return [
      textCell(row.file.slice(folder.length)),
      markup`<td class="text ${answer}">${answer}</td>`,
      ...sizes,
      ...times,
    ];
  });
  return markup`<section id="instances"><h2>Instances</h2>
<p>Wall time in seconds${folder && `, for the files in ${folder}`}. Point at a run for its CPU time and memory.</p>
<input id="filter" type="search" placeholder="Filter by name, answer or outcome" aria-label="Filter the instances">
${table(['file', 'answer'], ['variables', 'clauses', 'blocks', ...solvers], cells)}</section>`;
}

function sharedFolder(rows: readonly Row[]): string {
  let folder = rows[0]?.file.replace(/[^/]*$/, '') ?? '';
  for (const { file } of rows) while (!file.startsWith(folder)) folder = folder.replace(/[^/]*\/$/, '');
  return folder;
}

function table(texts: readonly string[], numbers: readonly string[], rows: readonly Markup[][]): Markup {
  const headings = [
    texts.map((text) => markup`<th class="text"><button>${text}</button></th>`),
    numbers.map((text) => markup`<th><button>${text}</button></th>`),
  ];
  const body = rows.map((cells) => markup`<tr>${cells}</tr>\n`);
  return markup`<div class="scroll"><table><thead><tr>${headings}</tr></thead>\n<tbody>${body}</tbody></table></div>`;
}

function key(style: string, text: string): Markup {
  return markup`<span class="key ${style}">${text}</span>`;
}

function textCell(text: string): Markup {
  return markup`<td class="text">${text}</td>`;
}

/** The script sorts by `data-value`, and puts the cells without one last. */
function numberCell(value: number | null | undefined, text = String(value ?? '-'), style = ''): Markup {
  return markup`<td${typeof value === 'number' && markup` data-value="${value}"`}${style && markup` class="${style}"`}>${text}</td>`;
}

function figureCells(score: Score, isLeading = false): Markup[] {
  const styles: Record<string, string> = {
    solved: isLeading ? 'leading' : '',
    failed: score.failed > 0 ? 'failed' : '',
  };
  return figureTexts(score).map((text, index) =>
    numberCell(score[FIGURES[index]], text, styles[FIGURES[index]]),
  );
}

function runCell(run: Run | undefined, isFastest: boolean): Markup {
  if (!run) return numberCell(undefined);
  const { seconds, cpuSeconds, memoryMb, message } = run.result;
  const usage = memoryMb === null ? undefined : `CPU ${cpuSeconds} s, ${memoryMb} MB`;
  const title = [usage, run.problem ?? message].filter(Boolean).join('; ');
  if (!isSolved(run))
    return markup`<td class="${run.problem ? 'failed' : 'unknown'}" title="${title}">${run.verdict}</td>`;
  return markup`<td data-value="${seconds}" class="${isFastest && 'leading'}" title="${title}">${seconds.toFixed(3)}</td>`;
}

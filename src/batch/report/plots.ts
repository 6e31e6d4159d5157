/** The page's plots, as SVG that shows without a script. */
import type { Comparison, Row, Run } from './comparison.js';
import { type Markup, markup } from './escape.js';
import { bestRun, isSolved, VIRTUAL_BEST } from './scores.js';

/** The plotting area is a square of this side; `y` grows upwards within it. */
const SIDE = 400;
/** Logarithmic axes end here, which leaves a band for the runs that are unsolved. */
const LAST_TICK = 365;
const UNSOLVED = 390;
const LEAST_SECONDS = 0.001;
const COLOURS = 8;

interface Axis {
  readonly title: Markup;
  readonly ticks: readonly { readonly at: number; readonly text: string }[];
  place(value: number): number;
}

/** The class that gives a solver its colour and dashes. */
export function seriesClass(index: number): string {
  return `series-${index % COLOURS}${index >= COLOURS ? ' dashed' : ''}`;
}

/** For each solver, the time within which it solves each number of instances. */
export function cactusPlot({ solvers, rows }: Comparison): Markup {
  const series = solvers.map((name, index) => ({
    name,
    style: seriesClass(index),
    runs: rows.map((row) => row.runs[index]),
  }));
  if (solvers.length > 1) series.unshift({ name: VIRTUAL_BEST, style: 'best', runs: rows.map(bestRun) });
  const across = countAxis(Math.max(1, ...series.map(({ runs }) => runs.filter(isSolved).length)));
  const up = timeAxis(rows, markup`seconds`, false);
  const curves = series.map(({ name, style, runs }) => {
    const times = runs.filter(isSolved).map((run) => run.result.seconds);
    const points = times
      .sort((left, right) => left - right)
      .map((seconds, index) => [across.place(index + 1), up.place(seconds)]);
    const end = points.at(-1);
    return markup`<g class="curve ${style}"><title>${name}: ${points.length} solved</title>
      <polyline points="${points.join(' ')}"/>${end && markup`<circle cx="${end[0]}" cy="${end[1]}" r="3.5"/>`}</g>`;
  });
  return plot('cactus', 'Cactus plot', across, up, curves);
}

/** The first two solvers against each other. Each point lists its place for every solver, so the page can switch. */
export function scatterPlot({ solvers, rows }: Comparison): Markup {
  const across = timeAxis(rows, markup`<tspan id="across-name">${solvers[0]}</tspan>, seconds`, true);
  const up = { ...across, title: markup`<tspan id="up-name">${solvers[1]}</tspan>, seconds` };
  const points = rows.map((row) => {
    const places = row.runs.map((run) => (run ? placeOf(run, across) : ''));
    return point(row, places[0], places[1], places.join());
  });
  const diagonal = markup`<line class="diagonal" x2="${SIDE}" y2="${SIDE}"/>`;
  return plot('scatter', 'Scatter plot', across, up, [diagonal, ...points]);
}

/** A lone solver has no rival, so its times are set against the instances' sizes. */
export function sizePlot({ rows }: Comparison): Markup {
  const clausesOf = (row: Row): number => row.runs[0]?.result.clauses ?? NaN;
  const sized = rows.filter((row) => clausesOf(row) >= 0);
  const across = logarithmicAxis(markup`clauses`, sized.map(clausesOf), 1);
  const up = timeAxis(rows, markup`seconds`, true);
  const points = sized.map((row) => point(row, across.place(clausesOf(row)), placeOf(row.runs[0]!, up), ''));
  return plot('scatter', 'Scatter plot', across, up, points);
}

function placeOf(run: Run, axis: Axis): number {
  return run.verdict === 'solved' ? axis.place(run.result.seconds) : UNSOLVED;
}

function point(row: Row, x: number | '', y: number | '', places: string): Markup {
  const answer = row.runs.some((run) => run?.problem) ? 'failed' : bestRun(row).result.answer;
  const visibility = x === '' || y === '' ? 'hidden' : 'visible';
  return markup`<circle class="point ${answer}" r="3.5" cx="${x || 0}" cy="${y || 0}" visibility="${visibility}" data-places="${places}"><title>${row.file}</title></circle>`;
}

function timeAxis(rows: readonly Row[], title: Markup, withUnsolved: boolean): Axis {
  const runs = rows.flatMap((row) => row.runs);
  const times = runs.flatMap((run) => (isSolved(run) ? run.result.seconds : (run?.result.timeout ?? [])));
  const axis = logarithmicAxis(title, times, LEAST_SECONDS);
  return withUnsolved ? { ...axis, ticks: [...axis.ticks, { at: UNSOLVED, text: '∞' }] } : axis;
}

function logarithmicAxis(title: Markup, values: readonly number[], least: number): Axis {
  const exponent = (value: number): number => Math.log10(Math.max(least, value));
  const exponents = values.length > 0 ? values.map(exponent) : [0];
  const low = Math.floor(exponents.reduce((left, right) => Math.min(left, right)));
  const high = exponents.reduce((left, right) => Math.max(left, right), low + 1);
  const place = (value: number): number =>
    Number((((exponent(value) - low) / (high - low)) * LAST_TICK).toFixed(1));
  const marks = Array.from({ length: Math.floor(high) - low + 1 }, (_, index) => 10 ** (low + index));
  // The end of the axis is the time limit, as a rule: name it where there is room.
  if (LAST_TICK - place(marks.at(-1)!) > 30) marks.push(10 ** high);
  const format = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 2 });
  return { title, place, ticks: marks.map((value) => ({ at: place(value), text: format.format(value) })) };
}

function countAxis(most: number): Axis {
  const magnitude = 10 ** Math.max(0, Math.floor(Math.log10(most / 8)));
  const step = [1, 2, 5, 10].map((factor) => factor * magnitude).find((size) => most / size <= 8)!;
  const steps = Math.floor(most / step) + 1;
  const place = (value: number): number => Number(((value / (steps * step)) * SIDE).toFixed(1));
  const ticks = Array.from({ length: steps + 1 }, (_, index) => ({
    at: place(index * step),
    text: String(index * step),
  }));
  return { title: markup`instances solved`, ticks, place };
}

function plot(id: string, name: string, across: Axis, up: Axis, content: readonly Markup[]): Markup {
  const verticals = across.ticks.map(
    ({ at, text }) =>
      markup`<line x1="${at}" x2="${at}" y2="${SIDE}"/><text x="${at}" y="${SIDE + 18}">${text}</text>`,
  );
  const horizontals = up.ticks.map(({ at, text }) => {
    const y = (SIDE - at).toFixed(1);
    return markup`<line y1="${y}" y2="${y}" x2="${SIDE}"/><text class="left" x="-8" y="${y}">${text}</text>`;
  });
  return markup`<svg id="${id}" role="img" aria-label="${name}" viewBox="-66 -10 ${SIDE + 86} ${SIDE + 60}">
    <g class="axes">${verticals}${horizontals}<rect width="${SIDE}" height="${SIDE}"/>
      <text class="title" x="${SIDE / 2}" y="${SIDE + 42}">${across.title}</text>
      <text class="title" transform="translate(-52 ${SIDE / 2}) rotate(-90)">${up.title}</text>
    </g>
    <g transform="translate(0 ${SIDE}) scale(1 -1)">${content}</g>
  </svg>`;
}

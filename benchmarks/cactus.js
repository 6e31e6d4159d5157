/**
 * Draws solved instances against time, as the README shows them.
 *
 *     node benchmarks/cactus.js runs.tsv > docs/solved.svg
 *
 * A line of the input holds a file, a solver, its answer and its seconds, with tabs between.
 */
import { readFileSync } from 'node:fs';
import { markup } from '../dist/batch/report/escape.js';

const COLOURS = ['#0b6bcb', '#8a8f98', '#c2410c', '#15803d'];
const SECONDS = [0.01, 0.1, 1, 10];
const [WIDTH, HEIGHT] = [440, 240];

const runs = readFileSync(process.argv[2], 'utf8')
  .trim()
  .split('\n')
  .map((line) => line.split('\t'));
const curves = [...new Set(runs.map(([, solver]) => solver))]
  .map((name) => ({
    name,
    times: runs
      .filter(([, solver, answer]) => solver === name && /^(true|false)$/.test(answer))
      .map((run) => Math.max(SECONDS[0], Number(run[3])))
      .sort((a, b) => a - b),
  }))
  .sort((a, b) => b.times.length - a.times.length);
const top = 40 * Math.ceil(curves[0].times.length / 40);
const x = (seconds) =>
  Math.round((WIDTH * Math.log(seconds / SECONDS[0])) / Math.log(SECONDS.at(-1) / SECONDS[0]));
const y = (count) => Math.round(HEIGHT * (1 - count / top));

const counts = [0, 1, 2, 3, 4].map((quarter) => (quarter * top) / 4);
const lines = curves.map(({ name, times }, index) => {
  const steps = times.map((seconds, solved) => `H${x(seconds)}V${y(solved + 1)}`).join('');
  const colour = COLOURS[index % COLOURS.length];
  return markup`<path d="M0 ${HEIGHT}${steps}H${WIDTH}" fill="none" stroke="${colour}" stroke-width="2"/>
<text x="${WIDTH + 8}" y="${y(times.length) + 4 + 3 * index}" fill="${colour}">${name}: ${times.length}</text>`;
});
console.log(
  markup`<svg xmlns="http://www.w3.org/2000/svg" viewBox="-56 -16 ${WIDTH + 200} ${HEIGHT + 62}" width="640" font-family="sans-serif" font-size="13">
<rect x="-56" y="-16" width="${WIDTH + 200}" height="${HEIGHT + 62}" fill="#fff"/>
${counts.map((count) => markup`<path d="M0 ${y(count)}H${WIDTH}" stroke="#e3e5e8"/><text x="-8" y="${y(count) + 4}" text-anchor="end">${count}</text>`)}
${SECONDS.map((seconds) => markup`<text x="${x(seconds)}" y="${HEIGHT + 18}" text-anchor="middle">${seconds}</text>`)}
<text x="${WIDTH / 2}" y="${HEIGHT + 38}" text-anchor="middle">seconds</text>
<text transform="translate(-40 ${HEIGHT / 2}) rotate(-90)" text-anchor="middle">instances solved</text>
${lines}
</svg>`.text,
);

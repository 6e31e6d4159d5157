/** The style and the script that the HTML report carries within it. Neither holds anything from the results. */

export const STYLE = `
:root { color-scheme: light dark; --ink: #1c2330; --soft: #5d6778; --line: #e1e5ec; --page: #f5f6f9; --card: #fff;
  --true: #0a7d5a; --false: #2563c9; --failed: #c9252d; --tint: #eaf1fd; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e4e8ef; --soft: #9ba5b5; --line: #323a48; --page: #14181f; --card: #1c222c;
    --true: #3ecf9e; --false: #78a9ff; --failed: #ff7b80; --tint: #25324a; }
}
* { box-sizing: border-box; }
body { max-width: 72rem; margin: 0 auto; padding: 2rem 1rem; font: 15px/1.45 system-ui, sans-serif;
  color: var(--ink); background: var(--page); }
h1 { margin: 0; font-size: 1.6rem; }
h2 { margin: 0 0 0.25rem; font-size: 1.1rem; }
p { margin: 0 0 0.75rem; color: var(--soft); }
section { min-width: 0; margin-top: 1rem; padding: 1rem 1.25rem; background: var(--card);
  border: 1px solid var(--line); border-radius: 8px; }
ul { max-height: 16rem; margin: 0; padding-left: 1.25rem; overflow: auto; overflow-wrap: anywhere; }
#problems { border-color: var(--failed); }
#problems h2, #problems b { color: var(--failed); }
.plots { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(24rem, 100%), 1fr)); gap: 0 1rem; }
.legend { display: flex; flex-wrap: wrap; align-items: center; gap: 0.25rem 1rem; min-height: 2rem; margin: 0; }
.key::before { content: ''; display: inline-block; width: 0.7em; height: 0.7em; margin-right: 0.45em;
  border-radius: 50%; background: var(--colour); }
input, select { max-width: 100%; padding: 0.25rem 0.5rem; font: inherit; color: var(--ink); background: var(--card);
  border: 1px solid var(--line); border-radius: 5px; }
select { max-width: 11rem; }
input { width: 20rem; margin-bottom: 0.5rem; }

.scroll { max-height: 36rem; overflow: auto; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.3rem 0.6rem; text-align: right; white-space: nowrap; border-bottom: 1px solid var(--line); }
.text { text-align: left; }
#instances { font-size: 14px; }
#instances td:first-child { width: 40%; min-width: 16rem; white-space: normal; overflow-wrap: anywhere; }
th { position: sticky; top: 0; background: var(--card); }
th button { padding: 0; font: inherit; color: inherit; background: none; border: 0; cursor: pointer; }
th[aria-sort='ascending'] button::after { content: ' ▲'; }
th[aria-sort='descending'] button::after { content: ' ▼'; }
tbody tr:hover { background: var(--page); }
td.leading { font-weight: 600; background: var(--tint); }
td.true, td.false, td.failed, td.unknown { color: var(--colour); }
td.failed { font-weight: 600; }

svg { display: block; width: 100%; font-size: 12px; }
.axes line { stroke: var(--line); }
.axes rect { fill: none; stroke: var(--soft); }
.axes text { fill: var(--soft); text-anchor: middle; }
.axes .left { text-anchor: end; dominant-baseline: middle; }
.axes .title { fill: var(--ink); font-size: 13px; }
.curve { fill: var(--colour); }
.curve polyline { fill: none; stroke: var(--colour); stroke-width: 2; stroke-linejoin: round; }
.curve:hover polyline { stroke-width: 4; }
.dashed polyline, .best polyline, .diagonal { stroke-dasharray: 5 4; }
.diagonal { stroke: var(--soft); }
.point { fill: var(--colour); fill-opacity: 0.65; }
.point:hover { fill-opacity: 1; stroke: var(--ink); }

.true { --colour: var(--true); } .false { --colour: var(--false); } .failed { --colour: var(--failed); }
.unknown, .best { --colour: var(--soft); }
.series-0 { --colour: #0072b2; } .series-1 { --colour: #e69f00; } .series-2 { --colour: #009e73; }
.series-3 { --colour: #cc79a7; } .series-4 { --colour: #d55e00; } .series-5 { --colour: #56b4e9; }
.series-6 { --colour: #8856d0; } .series-7 { --colour: #99801a; }
`;

export const SCRIPT = `
const collator = new Intl.Collator('en', { numeric: true });

function sortBy(heading) {
  const direction = heading.ariaSort === 'ascending' ? -1 : 1;
  for (const other of heading.parentNode.cells) other.ariaSort = null;
  heading.ariaSort = direction > 0 ? 'ascending' : 'descending';
  const body = heading.closest('table').tBodies[0];
  const entries = [...body.rows].map((row) => {
    const cell = row.cells[heading.cellIndex];
    return { row, value: Number(cell.dataset.value ?? Infinity), text: cell.textContent };
  });
  entries.sort((a, b) => direction * (a.value - b.value || collator.compare(a.text, b.text)));
  body.replaceChildren();
  for (const { row } of entries) body.append(row);
}

function filterInstances({ target }) {
  const wanted = target.value.toLowerCase();
  for (const row of document.querySelector('#instances tbody').rows) {
    row.hidden = ![...row.cells].some((cell) => cell.textContent.toLowerCase().includes(wanted));
  }
}

function choosePair() {
  const [across, up] = ['across', 'up'].map((id) => {
    const choice = document.getElementById(id);
    document.getElementById(id + '-name').textContent = choice.selectedOptions[0].textContent;
    return choice.selectedIndex;
  });
  for (const point of document.querySelectorAll('#scatter .point')) {
    const places = point.dataset.places.split(',');
    point.setAttribute('cx', places[across] || 0);
    point.setAttribute('cy', places[up] || 0);
    point.setAttribute('visibility', places[across] && places[up] ? 'visible' : 'hidden');
  }
}

for (const heading of document.querySelectorAll('th')) heading.addEventListener('click', () => sortBy(heading));
for (const choice of document.querySelectorAll('select')) choice.addEventListener('change', choosePair);
document.getElementById('filter').addEventListener('input', filterInstances);
`;

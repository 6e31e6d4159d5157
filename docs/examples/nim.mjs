// Writes a game of Nim as QCIR: `node nim.mjs 1 2 3 4` for four heaps of these sizes, each at most 4.
// Ann and Bob take turns, and whoever makes no legal move loses. The formula is true if Ann, who starts, wins.
const heaps = process.argv.slice(2).map(Number);
if (heaps.length !== 4 || !heaps.every((size) => [0, 1, 2, 3, 4].includes(size))) {
  console.error('usage: node nim.mjs A B C D, with four sizes from 0 to 4');
  process.exit(3);
}

const prefix = [];
const gates = [];
function gate(name, type, ...operands) {
  gates.push(`${name} = ${type}(${operands.join(', ')})`);
  return name;
}

/** The literals under which the variables `name2` and `name1` spell `value = 1 + 2 * name2 + name1`. */
const spell = (name, value) => [2, 1].map((bit) => `${(value - 1) & bit ? '' : '-'}${name}${bit}`);

// moreThan[heap][k] holds if the heap has more than k matches.
gate('yes', 'and');
let moreThan = heaps.map((size) => Array(size).fill('yes'));
const turns = [];
for (let turn = 0; turn < heaps.reduce((a, b) => a + b); turn++) {
  const who = `${turn % 2 === 0 ? 'ann' : 'bob'}${1 + (turn >> 1)}`;
  prefix.push(`${turn % 2 === 0 ? 'exists' : 'forall'}(${who}_h2, ${who}_h1, ${who}_t2, ${who}_t1)`);
  const legalMoves = [];
  moreThan = moreThan.map((has, index) => {
    const heap = `${who}_heap${index + 1}`;
    const chosen = gate(heap, 'and', ...spell(`${who}_h`, index + 1));
    const takes = has.map((_, k) => gate(`${heap}_take${k + 1}`, 'and', chosen, ...spell(`${who}_t`, k + 1)));
    takes.forEach((take, k) => legalMoves.push(gate(`${take}_legal`, 'and', take, has[k])));
    return has.map((before, k) => {
      const untouched = gate(`${heap}_keeps${k + 1}`, 'and', `-${chosen}`, before);
      const reduced = has
        .slice(k + 1)
        .map((more, i) => gate(`${takes[i]}_leaves${k + 1}`, 'and', takes[i], more));
      return gate(`${heap}_has${k + 1}`, 'or', untouched, ...reduced);
    });
  });
  turns.push({ who, legal: gate(`${who}_legal`, 'or', ...legalMoves) });
}

// Once every match is gone, the player to move has lost.
let annWins = turns.length % 2 === 0 ? '-yes' : 'yes';
for (const { who, legal } of turns.reverse()) {
  annWins = who.startsWith('ann')
    ? gate(`won_from_${who}`, 'and', legal, annWins)
    : gate(`won_from_${who}`, 'or', `-${legal}`, annWins);
}

console.log(
  ['#QCIR-G14', `# node nim.mjs ${heaps.join(' ')}`, ...prefix, `output(${annWins})`, ...gates].join('\n'),
);

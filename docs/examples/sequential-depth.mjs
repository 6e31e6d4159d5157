// Finds the sequential depth of a state machine, the most steps that any state needs from the initial one:
// `node sequential-depth.mjs lock.kiss` prints 4. It asks for one step more until the answer is no.
import { readFileSync } from 'node:fs';
import { generate, solve } from 'qbf';

const [path] = process.argv.slice(2);
if (!path) {
  console.error('usage: node sequential-depth.mjs MACHINE.kiss');
  process.exit(3);
}

const machine = readFileSync(path, 'utf8');
for (let depth = 0; ; depth++) {
  const { text } = await generate('sequential-depth', { text: machine, parameters: { depth: depth + 1 } });
  const { answer, reason } = await solve(text, { engine: 'bdd', timeout: 60 });
  if (answer === 'true') continue;
  console.log(answer === 'false' ? depth : `at least ${depth} (${reason})`);
  break;
}

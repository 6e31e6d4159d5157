/** Usage: node benchmarks/chain.js FILE [OPTION...]. Runs `qbf preprocess`, then DepQBF; exits 10, 20 or 30. */
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const qbf = fileURLToPath(new URL('../bin/qbf.js', import.meta.url));
const simpler = spawnSync(process.execPath, [qbf, 'preprocess', ...process.argv.slice(2)], {
  stdio: ['inherit', 'pipe', 'inherit'],
  maxBuffer: Infinity,
});
if (simpler.status !== 0) process.exit(simpler.status ?? 30);
const { status, error } = spawnSync('depqbf', {
  input: simpler.stdout,
  stdio: ['pipe', 'inherit', 'inherit'],
});
if (error) throw error;
process.exit(status || 30);

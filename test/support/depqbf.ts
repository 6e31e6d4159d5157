import { toQdimacs } from '../../src/formats/qdimacs-writer.js';
import { run } from './cli.js';

/** DepQBF's answer, or nothing if it needs more than `seconds`. */
export function depqbf(formula, seconds = 5) {
  const { status, stderr } = run('depqbf', [`--max-secs=${seconds}`], { input: toQdimacs(formula) });
  if (status === 10 || status === 20) return status === 10;
  if (status === 0 || /SIG RECEIVED/.test(stderr)) return undefined;
  throw new Error(`depqbf ended with ${status}: ${stderr}`);
}

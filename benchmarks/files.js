import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

/** The formulas below these folders, and those of the paths that are formulas themselves. */
export function formulasIn(paths) {
  const isFormula = (path) => /\.(qdimacs|qcir)(\.gz)?$/.test(path);
  const below = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  return paths.flatMap((path) => (isFormula(path) ? [path] : below(path).filter(isFormula).sort()));
}

export function readUnpacked(path) {
  return path.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path);
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

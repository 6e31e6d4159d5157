/** Node cannot ask what a finished child has used, and samples miss a short run. GNU time can, where installed. */
import { spawnSync } from 'node:child_process';
import type { Usage } from './tree.js';

const FORMAT = 'qbf-usage %e %U %S %M';
const REPORT = /qbf-usage ([\d.]+) ([\d.]+) ([\d.]+) (\d+)\n/;

/** The report cuts its times off at hundredths. */
const RESOLUTION = 0.01;

/** The words to put before a command; none if GNU time is missing. Homebrew calls it `gtime`. */
export function timePrefix(): string[] {
  const prefixes = ['time', 'gtime'].map((program) => [program, '-q', '-f', FORMAT, '--']);
  const works = ([program, ...options]: string[]): boolean =>
    REPORT.test(spawnSync(program, [...options, process.execPath, '--version'], { encoding: 'utf8' }).stderr);
  return prefixes.find(works) ?? [];
}

/** Parts the report from the program's own error output. */
export function takeTimeReport(errors: string): { errors: string; usage?: Usage; atMostSeconds?: number } {
  const report = REPORT.exec(errors);
  if (!report) return { errors };
  const [wall, user, system, kilobytes] = report.slice(1).map(Number);
  return {
    errors: errors.replace(REPORT, ''),
    usage: { cpuSeconds: user + system, megabytes: kilobytes / 1024 },
    atMostSeconds: wall + RESOLUTION,
  };
}

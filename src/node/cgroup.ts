/**
 * The memory that Linux's control groups allow this process. Node reads only the process's own group, but Slurm,
 * systemd and Kubernetes set the limit on one above it.
 */
import { readFileSync } from 'node:fs';

let known: number | undefined;

/** In bytes; `Infinity` where there is no limit. */
export function cgroupMemoryLimit(): number {
  return (known ??= limitUnder(''));
}

/** `root` is put before every path. */
export function limitUnder(root: string): number {
  const read = (path: string): string => {
    try {
      return readFileSync(root + path, 'utf8');
    } catch {
      return '';
    }
  };
  const groups = read('/proc/self/cgroup');
  const first = /^\d+:(?:[^:\n]*,)?memory(?:,[^:\n]*)?:(.*)/m.exec(groups)?.[1];
  const group = first ?? /^0::(.*)/m.exec(groups)?.[1];
  if (group === undefined) return Infinity;

  const isOurs = first === undefined ? / - cgroup2 / : / - cgroup \S+ \S*\bmemory\b/;
  const limits: string[] = [];
  for (const mount of read('/proc/self/mountinfo').split('\n')) {
    if (!isOurs.test(mount)) continue;
    // A container may have only a part of the tree mounted.
    const [top, folder] = mount.split(' ').slice(3, 5).map(unescaped);
    if (top !== '/' && !`${group}/`.startsWith(`${top}/`)) continue;
    const steps = group.slice(top.length).split('/').filter(Boolean);
    for (let depth = steps.length; depth >= 0; depth--) {
      const at = [folder, ...steps.slice(0, depth)].join('/');
      if (first === undefined) limits.push(read(`${at}/memory.max`), read(`${at}/memory.high`));
      else limits.push(read(`${at}/memory.limit_in_bytes`));
      // Version 1 also tells of the groups that are out of sight.
      if (first !== undefined && depth === 0)
        limits.push(/^hierarchical_memory_limit (\d+)/m.exec(read(`${at}/memory.stat`))?.[1] ?? '');
    }
  }
  return Math.min(...limits.map((text) => Number(text) || Infinity));
}

function unescaped(path: string): string {
  return path.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(parseInt(octal, 8)));
}

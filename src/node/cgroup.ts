/**
 * The memory and the cores that Linux's control groups allow this process. Node reads only the process's own group, but Slurm,
 * systemd and Kubernetes set the limit on one above it.
 */
import { readFileSync } from 'node:fs';

let known: number | undefined;

/** In bytes; `Infinity` where there is no limit. */
export function cgroupMemoryLimit(): number {
  return (known ??= limitUnder(''));
}

/** The processor time that a quota allows, in cores; `Infinity` where there is none. */
export function cgroupCores(root = ''): number {
  const { isFirstVersion, folders } = groupsOf('cpu', root);
  const quotas = folders.map((at) => {
    const files = isFirstVersion ? ['cpu.cfs_quota_us', 'cpu.cfs_period_us'] : ['cpu.max'];
    const [quota, period] = files.flatMap((file) => read(`${at}/${file}`).split(' ')).map(Number);
    return quota > 0 && period > 0 ? quota / period : Infinity;
  });
  return Math.min(...quotas);
}

/** `root` is put before every path. */
export function limitUnder(root: string): number {
  const { isFirstVersion, folders } = groupsOf('memory', root);
  const limits = folders.flatMap((at) =>
    isFirstVersion
      ? // Version 1 also tells of the groups that are out of sight.
        [
          read(`${at}/memory.limit_in_bytes`),
          /^hierarchical_memory_limit (\d+)/m.exec(read(`${at}/memory.stat`))?.[1],
        ]
      : [read(`${at}/memory.max`), read(`${at}/memory.high`)],
  );
  return Math.min(...limits.map((text) => Number(text) || Infinity));
}

/** The folders of the process's own group and of all above it. */
function groupsOf(
  controller: 'memory' | 'cpu',
  root: string,
): { isFirstVersion: boolean; folders: string[] } {
  const groups = read(`${root}/proc/self/cgroup`);
  const first = new RegExp(`^\\d+:(?:[^:\\n]*,)?${controller}(?:,[^:\\n]*)?:(.*)`, 'm').exec(groups)?.[1];
  const group = first ?? /^0::(.*)/m.exec(groups)?.[1];
  const isFirstVersion = first !== undefined;
  const isOurs = isFirstVersion ? new RegExp(` - cgroup \\S+ \\S*\\b${controller}\\b`) : / - cgroup2 /;
  const folders: string[] = [];
  for (const mount of read(`${root}/proc/self/mountinfo`).split('\n')) {
    if (group === undefined || !isOurs.test(mount)) continue;
    // A container may have only a part of the tree mounted.
    const [top, folder] = mount.split(' ').slice(3, 5).map(unescaped);
    if (top !== '/' && !`${group}/`.startsWith(`${top}/`)) continue;
    const steps = group.slice(top.length).split('/').filter(Boolean);
    for (let depth = steps.length; depth >= 0; depth--)
      folders.push([root + folder, ...steps.slice(0, depth)].join('/'));
  }
  return { isFirstVersion, folders };
}

function read(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

function unescaped(path: string): string {
  return path.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(parseInt(octal, 8)));
}

/** Hands out names that differ from each other. */
export class NameSpace {
  /** By name that is taken: the last suffix tried on it. */
  private readonly suffixes = new Map<string, number>();

  has(name: string): boolean {
    return this.suffixes.has(name);
  }

  /** The wanted name if it is still free, or else the first free one of `wanted_2`, `wanted_3` and so on. */
  claim(wanted: string): string {
    let name = wanted;
    let suffix = this.suffixes.get(wanted) ?? 1;
    while (this.suffixes.has(name)) name = `${wanted}_${++suffix}`;
    this.suffixes.set(name, 1).set(wanted, suffix);
    return name;
  }
}

/** Looks up names exactly, or by entries that end in `*`. Case does not matter. */
export class NameTable<T> {
  private readonly exact = new Map<string, T>();
  private readonly beginnings: [string, T][] = [];

  /** The first entry under a name stays. */
  add(pattern: string, value: T): void {
    const name = pattern.toLowerCase();
    if (name.endsWith('*')) this.beginnings.push([name.slice(0, -1), value]);
    else if (!this.exact.has(name)) this.exact.set(name, value);
  }

  get(text: string): T | undefined {
    const name = text.toLowerCase();
    return this.exact.get(name) ?? this.byBeginning(name);
  }

  /** Also tries the name with its last segments cut off, longest first. */
  getWithin(text: string, separators: string): T | undefined {
    const name = text.toLowerCase();
    for (let end = name.length; end > 0; end--) {
      if (end < name.length && !separators.includes(name.charAt(end))) continue;
      const value = this.exact.get(name.slice(0, end));
      if (value !== undefined) return value;
    }
    return this.byBeginning(name);
  }

  private byBeginning(name: string): T | undefined {
    let best: [string, T] | undefined;
    for (const entry of this.beginnings) {
      if (name.startsWith(entry[0]) && entry[0].length > (best?.[0].length ?? 0)) best = entry;
    }
    return best?.[1];
  }
}

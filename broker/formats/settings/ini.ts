interface IniEntry {
  section: string;
  key: string;
  /** The value, then each line below it up to the last indented one that continues it. */
  lines: string[];
  line: number;
}

export function iniEntries(text: string): IniEntry[] {
  const entries: IniEntry[] = [];
  let section = '';
  let open: { entry: IniEntry; indent: number } | undefined;
  for (const [index, written] of text.split('\n').entries()) {
    const line = written.trim();
    const indent = written.length - written.trimStart().length;
    if (line === '' || /^[#;]/.test(line)) continue;
    if (open && indent > open.indent) {
      while (open.entry.line + open.entry.lines.length <= index) open.entry.lines.push('');
      open.entry.lines.push(line);
      continue;
    }
    open = undefined;
    const split = line.search(/[=:]/);
    if (line.startsWith('[')) section = line.slice(1, line.indexOf(']')).trim();
    else if (split > 0) {
      const entry = {
        section,
        key: line.slice(0, split).trim(),
        lines: [line.slice(split + 1).trim()],
        line: index + 1,
      };
      entries.push(entry);
      open = { entry, indent };
    }
  }
  return entries;
}

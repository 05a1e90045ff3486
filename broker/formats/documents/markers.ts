// Template markers break a document's syntax. They are swapped for plain words before parsing, and put back after.

/** Markers that stay on one line: Helm, Jinja, ERB, shell, Maven and Symfony. */
const MARKER =
  /\{\{\{[^{}\n]{1,600}\}\}\}|\$?\{\{(?:(?!\{\{|\}\}).){0,600}\}\}|\{%(?:(?!\{%|%\}).){0,600}%\}|\{#(?:(?!\{#|#\}).){0,600}#\}|<%(?:(?!<%|%>).){0,600}%>|\$\{[^{}\n"']{1,600}\}|(?<![\w@])@[\w.-]{1,100}@|(?<![\w%])%[a-z][\w.():-]{1,200}%/g;
/** A marker that opens a line may run over several. */
const LONG_MARKER =
  /^[ \t]*(?:\{\{(?:(?!\{\{|\}\})[^]){0,4000}\}\}|<%(?:(?!<%|%>)[^]){0,4000}%>|\{%(?:(?!\{%|%\})[^]){0,4000}%\})/gm;
/** Markers that steer the template, or write a whole block, and so stand for no scalar. */
const CONTROL =
  /^(?:\{[%#]|<%(?!=)|\{\{-?\s*(?:\/\*|(?:if|else|end|range|with|define)\b|\$\w+\s*:?=)|\{\{.*\bn?indent\s+\d)/;
const BRANCH = /^(?:\{\{|\{%|<%)-?\s*(if|unless|range|with|define|for|else|elif|elsif|end)/;
const STAND_IN = /\uE000(\d+)\uE001/g;
const ONLY_STAND_INS = /^(?:\s*\uE000\d+\uE001)+\s*$/;

export interface Masked {
  /** Has the same lines as the original. */
  text: string;
  restore(text: string): string;
}

/** With `firstBranch`, the `else` parts are dropped too, for templates whose branches do not parse side by side. */
export function maskMarkers(original: string, firstBranch = false): Masked {
  const markers: string[] = [];
  // A build that expands templates has `\${a}` written for `${a}`.
  const joined = original.replaceAll('\\${', '${').replace(LONG_MARKER, (marker) => {
    const breaks = marker.replace(/[^\n]/g, '');
    return breaks ? marker.slice(0, marker.indexOf('\n')) + marker.slice(-2) + breaks : marker;
  });
  let depth = 0;
  let droppedAt = Infinity;
  const lines = joined.split('\n').map((line) => {
    const dropped = depth >= droppedAt;
    const masked = line.replace(MARKER, (marker) => {
      if (!CONTROL.test(marker)) return `\uE000${markers.push(marker) - 1}\uE001`;
      const word = BRANCH.exec(marker)?.[1];
      if (word === 'end') {
        if (--depth < droppedAt) droppedAt = Infinity;
      } else if (word?.startsWith('el')) {
        if (firstBranch) droppedAt = Math.min(droppedAt, depth);
      } else if (word) depth++;
      return '';
    });
    // A template marker alone on its line writes entries of its own.
    return dropped || (/^\s*(?:\{\{|<%)/.test(line) && ONLY_STAND_INS.test(masked)) ? '' : masked;
  });
  return {
    text: lines.join('\n'),
    restore: (text) =>
      markers.length === 0 ? text : text.replace(STAND_IN, (word, index: string) => markers[Number(index)] ?? word),
  };
}

/** Whether a text may hold a marker. */
export function hasMarkers(text: string): boolean {
  return /\{[{%#]|<%|\$\{|@[\w.-]{1,100}@|%[a-z]/.test(text);
}

// A line that sends data says so in a comment: `=> email log`, `=> password/hashed postgresql`. No other line may.
import type { LocalFinding } from '../../../shared/inventory/local.js';
import { entryId } from '../../../shared/link/ends.js';
import { findingsOf, type Files } from '../../support/systems.js';

type Flow = Extract<LocalFinding, { kind: 'flow' }>;

function nameOf(to: Flow['to']) {
  if ('product' in to) return entryId(to.product);
  if (to.kind === 'component') return to.name;
  return to.kind === 'log' ? 'log' : to.host;
}

export async function flowsIn(files: Files) {
  const unmarked = Object.entries(files).map(([file, text]) => [file, text.replace(/ => [a-z][\w/ ,-]*$/gm, '')]);
  return (await findingsOf(Object.fromEntries(unmarked))).filter((finding) => finding.kind === 'flow');
}

export async function found(files: Files) {
  const lines = (await flowsIn(files)).map(({ place, type, protection, to }) => {
    const hidden = protection === 'none' ? '' : `/${protection}`;
    return `${place.file}:${place.line} ${entryId(type)}${hidden} ${nameOf(to)}`;
  });
  return [...new Set(lines)].sort();
}

export function marked(files: Files) {
  return Object.entries(files)
    .flatMap(([file, text]) =>
      text.split('\n').flatMap((line, index) => {
        const flows = /(?:\/\/|#) => (.*)/.exec(line)?.[1]?.split(', ') ?? [];
        return flows.map((flow) => `${file}:${index + 1} ${flow}`);
      }),
    )
    .sort();
}

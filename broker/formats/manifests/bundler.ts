import type { Fact } from '../../extract/facts.js';
import { withoutComments } from '../comments.js';
import type { Reader } from '../reader.js';
import { dependency, manifest, named, scopeOfGroup } from './manifest.js';

const GEM = /^(?:gem|\w+\.add_(?:runtime_|(development)_)?dependency)[ (]+['"]([\w.-]+)['"]/;

export const bundler: Reader = {
  name: 'bundler',
  matches: named(/^(?:Gemfile|gems\.rb)$|\.gemspec$/),
  read({ path, text }) {
    const facts: Fact[] = [];
    /** For each open block, whether it is for development only. */
    const blocks: boolean[] = [];
    for (const [index, written] of withoutComments(text, 'hash').split('\n').entries()) {
      const line = written.trim();
      const [, development, name] = GEM.exec(line) ?? [];
      const groups =
        /^group\b(.*)/.exec(line) ??
        /\bgroups?(?::| ?=>) ?(\[[^\]]{0,200}|%[iw][[(][^\])]{0,200}|[^,]{0,200})/.exec(line);
      const isDevelopment = blocks.at(-1) === true || development !== undefined || areDevelopment(groups?.[1]);
      if (name !== undefined) facts.push(dependency('gem', name, isDevelopment ? 'development' : 'runtime', index + 1));
      else if (/^end\b/.test(line)) blocks.pop();
      else if (/\bdo(?: ?\|[\w, ]{0,80}\|)?$|^(?:if|unless|case|begin|def)\b/.test(line)) blocks.push(isDevelopment);
    }
    if (path.endsWith('.gemspec'))
      return [manifest('gem', 'library', /\.name {0,40}= ?['"]([\w.-]{1,200})/.exec(text)?.[1]), ...facts];
    return [manifest('gem', /^gemspec\b/m.test(text) ? 'library' : 'unknown'), ...facts];
  },
};

function areDevelopment(written: string | undefined): boolean {
  const groups = written?.replace(/%[iw]|\bdo$|optional:.*/g, '').match(/\w+/g);
  return groups?.every((group) => scopeOfGroup(group) === 'development') ?? false;
}

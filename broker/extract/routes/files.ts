// Routes that a file's place declares: Next.js, and SvelteKit's endpoints.
import { boundBy } from '../../languages/children.js';
import type { Statement } from '../../languages/code.js';
import type { Detector } from '../code/detector.js';
import { methodNamed } from './fact.js';

const HANDLERS = /(?:^|\/)(?:app\/((?:[^/]+\/)*)route|src\/routes\/((?:[^/]+\/)*)\+server)\.[jt]sx?$/;
const PAGES_API = /(?:^|\/)pages\/(api\/.+)\.[jt]sx?$/;

/** Folders in parentheses and slots only organize the files. */
function pathOf(folders: string): string {
  const segments = folders.split('/').filter((segment) => segment && !/^[(@]/.test(segment));
  return `/${segments.join('/')}`.replace(/\/index$/, '');
}

function namesIn(statement: Statement): string[] {
  if (statement.kind === 'function') return [statement.function.name ?? ''];
  if (statement.kind === 'declare') return boundBy(statement.target).map(({ name }) => name.name);
  return statement.kind === 'import' ? statement.import.bindings.map(({ local }) => local) : [];
}

export const fileRoutes: Detector = {
  name: 'file routes',
  cue: (_text, { path }) => HANDLERS.test(path) || PAGES_API.test(path),
  start(code) {
    const page = PAGES_API.exec(code.path)?.[1];
    const handlers = HANDLERS.exec(code.path);
    if (page === undefined && !handlers) return {};
    const path = [pathOf(page ?? handlers?.[1] ?? handlers?.[2] ?? '')];
    return {
      statement(statement) {
        for (const name of code.parents.length === 0 ? namesIn(statement) : []) {
          const method = page === undefined ? /^[A-Z]+$/.test(name) && methodNamed(name) : name === 'default' && 'ANY';
          if (method) code.emit({ kind: 'route', line: statement.node.line, method, path });
        }
      },
    };
  },
};

import { itemAt, lastName } from '../../languages/children.js';
import type { Expression } from '../../languages/code.js';
import type { Code, Detector } from '../code/detector.js';
import type { Value } from '../value.js';
import type { Call } from '../values/idiom-table.js';
import { joinPath } from '../values/urls.js';
import type { Router } from './fact.js';

const ENTRY = /^(?:path|re_path|url)$/;

const inline = (call: Call): string => `@${call.node.start}`;

/** The list that the entry being visited is in. */
function listOf(code: Code): string {
  const holder = code.parents.findLast(
    (parent) => parent.kind === 'assign' || (parent.kind === 'call' && ENTRY.test(lastName(parent.callee) ?? '')),
  );
  if (holder?.kind === 'call') return inline(holder);
  return (holder?.kind === 'assign' ? lastName(holder.target) : undefined) ?? 'urlpatterns';
}

/** A regular expression as a path: each group is a parameter. */
function fromPattern(text: string): string {
  let path = text.replace(/^\^|\$$|\\(?=[./-])/g, '').replace(/\/\?$/, '');
  for (let depth = 0; depth < 3; depth++) path = path.replace(/\([^()]*\)\??/g, '{}');
  return path;
}

function included(code: Code, entry: Call, written: Expression): Router | undefined {
  const first = written.kind === 'list' ? written.items[0]?.value : undefined;
  // `include((patterns, 'app'))`
  if (first && first.kind !== 'call') return included(code, entry, first);
  if (written.kind === 'list') return inline(entry);
  if (written.kind === 'text') return { kind: 'reference', module: written.text, path: ['urlpatterns'] };
  const subject =
    written.kind === 'member' && written.name === 'urls' && code.bindingOf(written.object)?.writes.length
      ? written.object
      : written;
  const origin = code.bindingOf(subject)?.writes.length ? undefined : code.originOf(subject);
  if (origin?.module === undefined) return lastName(subject);
  return {
    kind: 'reference',
    module: origin.module,
    path: /urls$/.test(origin.path.at(-1) ?? 'urls') ? [...origin.path, 'urlpatterns'] : origin.path,
  };
}

export const djangoRoutes: Detector = {
  name: 'Django routes',
  cue: (text, { language }) =>
    language.grammar === 'python' &&
    /django\.(?:conf\.)?urls|rest_framework/.test(text) &&
    /\b(?:path|re_path|url|register)\(/.test(text),
  start: (code) => ({
    expression(call) {
      if (call.kind !== 'call' || code.language.grammar !== 'python') return;
      const name = lastName(call.callee) ?? '';
      const [written, view] = [itemAt(call.items, 0), itemAt(call.items, 1) ?? call.items[1]?.value];
      if (!written || !view || (!ENTRY.test(name) && name !== 'register')) return;
      const origin = code.originOf(call.callee);
      const source = [origin?.module, ...(origin?.path ?? [])].join('.');
      const { line } = call.node;
      const path: Value = code
        .valueOf(written)
        .map((part) => (typeof part === 'string' && name !== 'path' ? fromPattern(part) : part));

      if (/^rest_framework.*Router\.register$/.test(source) && call.callee.kind === 'member') {
        const router = lastName(call.callee.object);
        for (const each of [path, joinPath([path, ['{}']])])
          code.emit({ kind: 'route', line, method: 'ANY', path: each, router });
      } else if (/^django\.(?:conf\.)?urls\b/.test(source)) {
        const inner = view.kind === 'call' && lastName(view.callee) === 'include' ? view.items[0]?.value : undefined;
        const child = inner && included(code, call, inner);
        if (child) code.emit({ kind: 'mount', line, parent: listOf(code), prefix: path, child });
        else code.emit({ kind: 'route', line, method: 'ANY', path, router: listOf(code) });
      }
    },
  }),
};

// ASP.NET's controllers. Their prefix is often a base class's, so each is a router that hangs below that.
import type { Detector } from '../code/detector.js';
import { editEnd } from '../values/urls.js';
import { mappingsOf, prefixesOf, routerOfType } from './annotated.js';

const CUE =
  /\b(?:Http(?:Get|Post|Put|Patch|Delete|Head|Options)|Route(?:Prefix)?)(?:Attribute)?\s*[(\],]|Controller\w*\s*[:(<]/;

export const aspNetRoutes: Detector = {
  name: 'ASP.NET controllers',
  cue: (text, { language }) => language.ecosystem === 'nuget' && CUE.test(text),
  start(code) {
    if (code.language.ecosystem !== 'nuget') return {};
    return {
      type(type) {
        const { line } = type.node;
        const prefixes = prefixesOf(code, type).filter((prefix) => prefix.length > 0);
        for (const prefix of prefixes) code.emit({ kind: 'mount', line, prefix, child: type.name });
        const [base] = type.bases;
        if (prefixes.length > 0 || !base || !type.name.includes('Controller') || /^Controller(?:Base)?$/.test(base))
          return;
        code.emit({ kind: 'mount', line, parent: routerOfType(code, base), prefix: [], child: type.name });
      },
      function(handler) {
        const { type } = code;
        if (type?.form !== 'class' || !handler.annotations.some(({ name }) => /Http|Route/.test(name))) return;
        const action = {
          controller: type.name.replace(/Controller$/, ''),
          name: handler.name?.replace(/Async$/, '') ?? '',
        };
        for (const { line, method, path } of mappingsOf(code, handler)) {
          const isRooted = typeof path[0] === 'string' && /^~?\//.test(path[0]);
          const place = isRooted
            ? { path: editEnd(path, 'first', (start) => start.replace(/^~/, '')) }
            : { path, router: type.name };
          code.emit({ kind: 'route', line, method, action, ...place });
        }
      },
    };
  },
};

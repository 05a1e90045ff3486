// One package can serve a whole cloud. The call that picks a product counts as an import of that product alone.
import { itemAt, itemNamed } from '../../languages/children.js';
import type { Expression } from '../../languages/code.js';
import type { Code, Detector } from '../code/detector.js';
import { someWord } from '../code/words.js';
import { tailOf } from '../values/idiom-table.js';

const CUE = /boto3|botocore|['"]aws-sdk['"]|['"]googleapis['"]|apiclient|\bAws::/;
const namesCloud = someWord(/boto|^aws$|googleapis|apiclient/i);

/** The module, as the catalog spells it, of the product that an expression picks. */
function pickedModule(expression: Expression, code: Code): string | undefined {
  const { ecosystem } = code.language;
  if (ecosystem === 'gem' && expression.kind === 'member' && expression.object.kind === 'name') {
    return expression.object.name === 'Aws' ? `Aws.${expression.name}` : undefined;
  }
  if (expression.kind !== 'call') return undefined;
  if (ecosystem === 'npm') {
    const { module, path = [] } = code.originOf(expression.callee) ?? {};
    if (module === 'aws-sdk' && path[0]) return `aws-sdk/clients/${path[0]}`;
    return module === 'googleapis' && path[0] === 'google' && path[1] ? `googleapis/${path[1]}` : undefined;
  }
  const name = tailOf(expression.callee).at(-1) ?? '';
  const service = itemNamed(expression.items, 'service_name', 'serviceName') ?? itemAt(expression.items, 0);
  if (ecosystem !== 'pypi' || service?.kind !== 'text') return undefined;
  const imports = (pattern: RegExp): boolean => code.imports.some(({ module }) => pattern.test(module));
  if (/^(?:client|resource|create_client)$/.test(name) && imports(/boto3|botocore/)) return `boto3.${service.text}`;
  return name === 'build' && imports(/^(?:google)?apiclient/) ? `googleapiclient.${service.text}` : undefined;
}

export const sdkDetector: Detector = {
  name: 'cloud-products',
  cue: (text) => namesCloud(text) && CUE.test(text),
  start(code) {
    const seen = new Set<string>();
    return {
      expression(expression) {
        const { ecosystem } = code.language;
        const module = pickedModule(expression, code);
        if (!ecosystem || !module || seen.has(module)) return;
        seen.add(module);
        code.emit({ kind: 'import', line: expression.node.line, ecosystem, module, bindings: [] });
      },
    };
  },
};

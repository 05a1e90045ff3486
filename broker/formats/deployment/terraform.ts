import type { SourceNode } from '../../syntax/source-node.js';
import { MalformedFile, type Reader } from '../reader.js';
import type { ResourceFact } from './facts.js';

const ENGINE_ATTRIBUTES = ['engine', 'engine_type', 'database_version'];

export const terraformReader: Reader = {
  name: 'terraform',
  matches: (path) => /\.(?:tf|tofu)$/.test(path),
  async read({ text }) {
    if (!/^[ \t]{0,80}(?:resource|module)\s/m.test(text)) return [];
    const { parse } = await import('../../syntax/parse.js');
    const { root, tree } = parse('hcl', text);
    const resources = root.child('body')?.childrenOfType('block').flatMap(resourceOf) ?? [];
    if (resources.length === 0 && tree.rootNode.hasError) throw new MalformedFile('not valid HCL');
    return resources;
  },
};

function resourceOf(block: SourceNode): ResourceFact[] {
  const [keyword, first, second] = block.childrenOfType('identifier', 'string_lit').map(({ text }) => unquoted(text));
  const attributes = new Map<string | undefined, string>();
  for (const attribute of block.child('body')?.childrenOfType('attribute') ?? []) {
    const written = attribute.child('expression')?.text ?? '';
    if (/^"[^"$]*"$|^0$/.test(written)) attributes.set(attribute.child('identifier')?.text, unquoted(written));
  }
  const [type, name] = keyword === 'module' ? [moduleType(attributes.get('source')), first] : [first, second];
  if ((keyword !== 'resource' && keyword !== 'module') || !type || !name || attributes.get('count') === '0') return [];
  const engine = ENGINE_ATTRIBUTES.map((attribute) => attributes.get(attribute)).find(Boolean);
  const label = attributes.get('identifier') ?? attributes.get('name') ?? name;
  return [{ kind: 'resource', line: block.line, type, name: label, engine }];
}

/** A registry module is named after what it makes: `terraform-aws-modules/s3-bucket/aws` makes an `aws_s3_bucket`. */
function moduleType(source: string | undefined): string | undefined {
  const [, name, provider] = /^[\w-]+\/([\w-]+)\/(\w+)/.exec(source ?? '') ?? [];
  return name && `${provider}_${name.replaceAll('-', '_')}`;
}

function unquoted(text: string): string {
  return text.replace(/^"|"$/g, '');
}

// What a browser does with the address in each attribute.
import type { AddressFact, Use } from '../../extract/addresses/fact.js';
import type { Holes } from './holes.js';
import { addressesInStyles } from './styles.js';

export interface Attribute {
  name: string;
  value: string;
  line: number;
}

export interface Tag {
  /** In lower case, like its attributes' names. */
  name: string;
  attributes: Attribute[];
}

/** Prefixes and brackets that make an attribute's value an expression: Vue, Alpine, Angular and Thymeleaf. */
const BOUND = /^(?:(?:v-bind|x-bind|th)?:|data-th-|\[(?:attr\.)?)/;
const LOADING_TAG = /(?:^|[:-])(?:script|iframe|frame|embed|object|form)$/;

export function attributeOf(tag: Tag, name: string): string | undefined {
  return tag.attributes.find((attribute) => attribute.name === name)?.value;
}

function useOfLink(tag: Tag): Use {
  const relation = attributeOf(tag, 'rel')?.toLowerCase() ?? '';
  if (relation.includes('icon') || attributeOf(tag, 'as') === 'image') return 'image';
  return /stylesheet|preload|import/.test(relation) ? 'load' : 'link';
}

function useOf(tag: Tag, name: string): Use | undefined {
  if (/^(?:data-|ng-|asp-fallback-)?src$/.test(name)) return LOADING_TAG.test(tag.name) ? 'load' : 'image';
  if (/^(?:ng-|xlink:|asp-fallback-)?href$/.test(name))
    return tag.name === 'link' ? useOfLink(tag) : /^(?:image|use)$/.test(tag.name) ? 'image' : 'link';
  if (/^(?:poster|background|(?:data-)?srcset)$/.test(name)) return 'image';
  if (/^(?:data-)?hx-(?:get|post|put|patch|delete)$/.test(name)) return 'call';
  if (name === 'formaction' || ((name === 'action' || name === 'data') && LOADING_TAG.test(tag.name))) return 'load';
  // A script is told where to send what it gathers.
  return tag.name === 'script' && /^data-(?:api|host|endpoint)(?:-?url)?$/.test(name) ? 'call' : undefined;
}

export function addressesInTag(tag: Tag, holes: Holes): AddressFact[] {
  return tag.attributes.flatMap(({ name, value, line }) => {
    if (!value.includes('//') && !value.includes('__hole')) return [];
    if (name === 'style') return addressesInStyles(value, holes, line - 1);
    const use = useOf(tag, name.replace(BOUND, '').replace(/\]$/, ''));
    if (!use) return [];
    if (name.endsWith('srcset') && !BOUND.test(name))
      return value.split(/,\s/).flatMap((one) => holes.addresses(one, line, use));
    if (!BOUND.test(name)) return holes.addresses(value.includes('${') ? holes.interpolated(value) : value, line, use);
    // Thymeleaf writes an address as `@{https://host/{id}(id=1)}`.
    const plain = /^(?:@\{)?((?:https?:)?\/\/[^(]*)/.exec(value.startsWith('@{') ? value.slice(0, -1) : value)?.[1];
    return plain ? holes.addresses(holes.interpolated(plain), line, use) : holes.quotedIn(value, line, use);
  });
}

/** Functions of web frameworks that write a tag, by the use of that tag. */
const HELPERS: [RegExp, Use][] = [
  [
    /\b(?:javascript_include_tag|stylesheet_link_tag|form_tag|form_with|Scripts\.Render|Styles\.Render|(?:HTML|Html)::(?:script|style))\b/,
    'load',
  ],
  [/\b(?:image_tag|video_tag|audio_tag|favicon_link_tag|(?:HTML|Html)::image)\b/, 'image'],
];

/** The addresses that an expression in a template writes into the page. */
export function addressesInOutput(code: string, line: number, holes: Holes): AddressFact[] {
  const use = code.includes('//') ? HELPERS.find(([helper]) => helper.test(code))?.[1] : undefined;
  return use ? holes.quotedIn(code, line, use) : [];
}

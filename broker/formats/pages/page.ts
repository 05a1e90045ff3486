import { readScript } from '../../extract/code/reader.js';
import type { Fact } from '../../extract/facts.js';
import type { Value } from '../../extract/value.js';
import { languageOf } from '../../languages/registry.js';
import type { TextFile } from '../reader.js';
import type { Dialect } from './dialects.js';
import { Holes } from './holes.js';
import { readIndented } from './indented.js';
import { readContent, readMarkup, type Embedded, type Page } from './markup.js';
import { addressesInOutput } from './tags.js';
import { scriptOf, splitTemplate, type Snippet } from './template.js';

const linesIn = (text: string): number => text.split('\n').length - 1;

/** Takes the parts of a component that are not HTML: Astro's opening script, and a Vue template in Pug. */
function withoutForeignParts({ path, text }: TextFile, holes: Holes, page: Page): string {
  const front = path.endsWith('.astro') ? /^\s*---([^]*?)\n---/.exec(text) : null;
  if (front) {
    page.scripts.push({ extension: 'ts', text: front[0].replace('---', '').slice(0, -3), lineOffset: 0 });
    return '\n'.repeat(linesIn(front[0])) + text.slice(front[0].length);
  }
  const pug = path.endsWith('.vue')
    ? /^<template lang=["'](?:pug|jade)["']>([^]*?)(?:^<\/template>|$(?![^]))/m.exec(text)
    : null;
  if (!pug) return text;
  const before = text.slice(0, pug.index);
  readIndented(pug[1] ?? '', holes, page, linesIn(before));
  return before + '\n'.repeat(linesIn(pug[0])) + text.slice(pug.index + pug[0].length);
}

/** Turns the words that stand for a template's expressions, in a script's value, into unknown parts. */
function restored(value: Value, holes: Holes): Value {
  return value.flatMap((part): Value => {
    if (typeof part === 'string') return holes.valueOf(part);
    if (part.kind === 'choice') return [{ ...part, options: part.options.map((option) => restored(option, holes)) }];
    const name = part.kind === 'reference' ? part.path[0] : part.kind === 'unknown' ? part.hint : undefined;
    return name?.startsWith('__hole') ? holes.valueOf(name) : [part];
  });
}

function factsOfScript(file: TextFile, { extension, text, lineOffset }: Embedded, holes: Holes): Fact[] {
  const language = languageOf(`.${extension === 'typescript' ? 'ts' : extension}`);
  if (!language) return [];
  return readScript({ ...file, language, text, lineOffset }).map((fact) =>
    fact.kind === 'address' ? { ...fact, value: restored(fact.value, holes) } : fact,
  );
}

function factsOfSnippets(file: TextFile, snippets: Snippet[], { code: extension }: Dialect, holes: Holes): Fact[] {
  const outputs = snippets.filter(({ isOutput }) => isOutput);
  const tags = outputs.flatMap(({ code, line }) => addressesInOutput(code, line, holes));
  if (!extension || snippets.length === 0) return tags;
  const text = (extension === 'php' ? '<?php ' : '') + scriptOf(snippets);
  // What an expression writes into the page is judged by its tag, unless the expression itself makes a request.
  const written = new Set(outputs.flatMap(({ code, line }) => code.split('\n').map((_, at) => line + at)));
  const facts = factsOfScript(file, { extension, text, lineOffset: 0 }, holes);
  return [
    ...tags,
    ...facts.filter((fact) => fact.kind !== 'address' || fact.use === 'call' || !written.has(fact.line)),
  ];
}

export function readPage(file: TextFile, dialect: Dialect): Fact[] {
  const holes = new Holes();
  const page: Page = { addresses: [], scripts: [] };
  const split = splitTemplate(withoutForeignParts(file, holes, page), dialect, holes);
  let { snippets } = split;
  // A template may write a script or a style sheet, as `app.js.erb` does.
  const inner = /\.(js|s?css)\.\w+$/.exec(file.path)?.[1];
  if (dialect.indented) {
    const found = readIndented(split.page, holes, page);
    snippets = [...snippets.filter(({ line }) => !found.commented.has(line)), ...found.snippets];
  } else if (inner)
    readContent({ name: inner === 'js' ? 'script' : 'style', attributes: [] }, split.page, 0, holes, page);
  else readMarkup(split.page, holes, page);
  const scripts = page.scripts.flatMap((script) => factsOfScript(file, script, holes));
  return [...page.addresses, ...scripts, ...factsOfSnippets(file, snippets, dialect, holes)].sort(
    (a, b) => a.line - b.line,
  );
}

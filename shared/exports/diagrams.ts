// The map as source text for Mermaid and Graphviz.
import { arrowsOf } from '../inventory/arrows.js';
import type { ComponentKind } from '../inventory/document.js';
import { alphabetically, type Lookup } from '../inventory/lookup.js';
import { printable } from '../terminal.js';
import { gapsOf } from './gaps.js';

type Shape = ComponentKind | 'log' | 'note';

const LOOKS: Record<Shape, { fill: string; stroke: string; mermaid: [string, string]; dot: string }> = {
  service: { fill: '#e8effd', stroke: '#2f62d9', mermaid: ['[', ']'], dot: 'box' },
  datastore: { fill: '#e2f4ee', stroke: '#0d8065', mermaid: ['[(', ')]'], dot: 'cylinder' },
  third_party: { fill: '#f1eafc', stroke: '#7b45d1', mermaid: ['{{', '}}'], dot: 'hexagon' },
  internal: { fill: '#eef0f3', stroke: '#647084', mermaid: ['([', '])'], dot: 'ellipse' },
  log: { fill: '#fdeaea', stroke: '#c92f3c', mermaid: ['[/', '/]'], dot: 'parallelogram' },
  note: { fill: '#fdf3dc', stroke: '#a86400', mermaid: ['>', ']'], dot: 'note' },
};

interface Diagram {
  nodes: { key: string; shape: Shape; label: string }[];
  edges: { from: string; to: string; labels: string[] }[];
}

function diagramOf(lookup: Lookup): Diagram {
  const keys = new Map(lookup.inventory.components.map(({ id }, index) => [id, `n${index + 1}`]));
  const keyOf = (id: string): string => keys.get(id) ?? 'log';
  const nodes: Diagram['nodes'] = lookup.inventory.components.map(({ id, kind }) => ({
    key: keyOf(id),
    shape: kind,
    label: lookup.name(id),
  }));
  if (lookup.flowsTo('log').length > 0) nodes.push({ key: 'log', shape: 'log', label: 'Logs' });
  const gaps = gapsOf(lookup);
  if (gaps) nodes.push({ key: 'gaps', shape: 'note', label: gaps });
  const edges = arrowsOf(lookup).map(({ from, to, flows }) => ({
    from: keyOf(from),
    to: keyOf(to),
    labels: flows.map((flow) => lookup.carried(flow)),
  }));
  // Ids differ from one checkout to another, and a diagram that is kept in git should not.
  const order = ({ from, to }: Diagram['edges'][number]): string => `${from} ${to === 'log' ? 'z' : to}`;
  return { nodes, edges: edges.sort((a, b) => alphabetically(order(a), order(b))) };
}

/** Mermaid reads HTML, Markdown, formulas and its own keywords inside quotes, so little is left unescaped. */
function mermaidText(text: string): string {
  const escaped = (character: string): string => `#${character.codePointAt(0)};`;
  return printable(text).replace(/[^\p{L}\p{N} (),.-]|^-|(?<=^\d+)[.)]|(?<=www)\.|(?<=direction) /giu, escaped) || ' ';
}

export function writeMermaid(lookup: Lookup): string {
  const { nodes, edges } = diagramOf(lookup);
  const lines = [
    ...nodes.map(({ key, shape, label }) => {
      const [open, close] = LOOKS[shape].mermaid;
      return `${key}${open}"${mermaidText(label)}"${close}:::${shape}`;
    }),
    ...edges.map(({ from, to, labels }) =>
      labels.length > 0 ? `${from} ==>|"${labels.map(mermaidText).join(', ')}"| ${to}` : `${from} --> ${to}`,
    ),
    ...[...new Set(nodes.map(({ shape }) => shape))].map(
      (shape) => `classDef ${shape} fill:${LOOKS[shape].fill},stroke:${LOOKS[shape].stroke},color:#17202e`,
    ),
  ];
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

/** Graphviz reads backslash escapes and HTML entities inside quotes. */
function dotText(text: string): string {
  return printable(text).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
}

export function writeDot(lookup: Lookup): string {
  const { nodes, edges } = diagramOf(lookup);
  const lines = [
    'rankdir=LR',
    'node [style=filled, fontname="Helvetica"]',
    'edge [color="#8792a4", fontname="Helvetica", fontsize=10]',
    ...nodes.map(({ key, shape, label }) => {
      const { dot, fill, stroke } = LOOKS[shape];
      return `${key} [label="${dotText(label)}", shape=${dot}, fillcolor="${fill}", color="${stroke}"]`;
    }),
    ...edges.map(({ from, to, labels }) => {
      const carrying = ` [label="${labels.map(dotText).join('\\n')}", color="#c26a00", penwidth=2]`;
      return `${from} -> ${to}${labels.length > 0 ? carrying : ''}`;
    }),
  ];
  return `digraph portolan {\n${lines.map((line) => `  ${line};\n`).join('')}}\n`;
}

// A CycloneDX 1.6 bill of services. It has no serial number or time, so that one inventory always gives one text.
import { groupBy } from '../group-by.js';
import type { Component, Flow } from '../inventory/document.js';
import { distinct, type AnyPlace, type Lookup } from '../inventory/lookup.js';
import { jsonText, uriPath } from './text.js';

interface Property {
  name: string;
  value: string;
}

function properties(values: Record<string, string | string[] | undefined>): Property[] {
  return Object.entries(values).flatMap(([name, value = []]) =>
    [value].flat().map((each) => ({ name: `portolan:${name}`, value: each })),
  );
}

/** The schema wants an address for each end of a flow. It is the other service's `bom-ref`. */
const referenceOf = (id: string): string => `urn:portolan:${id}`;

function dataOf(lookup: Lookup, id: string): object[] {
  const entries = (flow: 'inbound' | 'outbound', flows: Flow<AnyPlace>[]): object[] =>
    [...groupBy(flows, (each) => `${each.type} ${each.protection}`).values()].map((same) => {
      const first = same[0];
      const { category, sensitivity } = lookup.type(first.type);
      return {
        flow,
        classification: first.type,
        name: lookup.carried(first),
        description: `Category: ${category}. Sensitivity: ${sensitivity}.`,
        source: distinct(same.map(({ from }) => referenceOf(from))),
        destination: distinct(same.map(({ to }) => referenceOf(to))),
      };
    });
  const moved = new Set([...lookup.flowsTo(id), ...lookup.flowsFrom(id)].map(({ type }) => type));
  const declared = lookup.heldBy(id).filter(({ type }) => !moved.has(type));
  return [
    ...entries('inbound', lookup.flowsTo(id)),
    ...entries('outbound', lookup.flowsFrom(id)),
    ...declared.map(({ type }) => ({
      flow: 'unknown',
      classification: type,
      name: lookup.type(type).name,
      description: 'Declared in a model or schema.',
    })),
  ];
}

function serviceOf(lookup: Lookup, component: Component<AnyPlace>): object {
  const { id, kind, catalog, hosts, routes = [], evidence } = component;
  const external = lookup.isVendor(component);
  const endpoints = distinct(routes.map(({ path }) => uriPath(path)));
  const data = dataOf(lookup, id);
  return {
    'bom-ref': referenceOf(id),
    name: lookup.name(id),
    ...(external && { provider: { name: lookup.product(component)?.name ?? component.name } }),
    ...(endpoints.length > 0 && { endpoints }),
    'x-trust-boundary': external,
    trustZone: external ? 'external' : 'internal',
    ...(data.length > 0 && { data }),
    properties: properties({
      kind,
      catalog,
      category: lookup.category(component),
      host: hosts,
      repository: distinct(evidence.map(({ repository }) => repository)),
    }),
  };
}

export function writeCycloneDx(lookup: Lookup, version: string): string {
  const { components, repositories, skipped } = lookup.inventory;
  const stale = repositories.filter((repository) => repository.stale).map(({ name }) => name);
  const log = {
    'bom-ref': referenceOf('log'),
    name: 'Logs',
    trustZone: 'internal',
    data: dataOf(lookup, 'log'),
    properties: properties({ kind: 'log' }),
  };
  return jsonText({
    $schema: 'http://cyclonedx.org/schema/bom-1.6.schema.json',
    bomFormat: 'CycloneDX',
    specVersion: '1.6',
    version: 1,
    metadata: {
      lifecycles: [{ phase: 'pre-build' }],
      tools: { components: [{ type: 'application', name: 'portolan', version }] },
      properties: properties({
        repository: repositories.map(({ name, commit }) => (commit ? `${name}@${commit}` : name)),
        skipped: skipped.map(({ repository, file, reason }) => `${lookup.path(repository, file)}: ${reason}`),
        stale,
      }),
    },
    services: [...components.map((component) => serviceOf(lookup, component)), ...(log.data.length > 0 ? [log] : [])],
    dependencies: components
      .filter(({ kind }) => kind === 'service')
      .map(({ id }) => ({ ref: referenceOf(id), dependsOn: lookup.callsFrom(id).map(({ to }) => referenceOf(to)) })),
    ...(skipped.length + stale.length > 0 && { compositions: [{ aggregate: 'incomplete' }] }),
  });
}

// The merged graph, a section and a page at a time.
import { z } from 'zod';
import { describeEntry, SECTIONS, type End, type Section } from '../store/entries.js';
import { findEntry, listEntries, listEvidence, positionOf } from '../store/entry-queries.js';
import { RequestError } from '../store/errors.js';
import type { Tables } from '../store/tables.js';
import { pageOf, pageSchema, PAGING } from './paging.js';
import { readLinked } from './reading.js';
import { READERS, route, type Route } from './route.js';
import { endKind, ENTRIES, evidence, kind, moment, pseudonym, publicId, sensitivity } from './schemas.js';

const common = {
  ...PAGING,
  repository: pseudonym.optional().describe("A repository's key."),
  since: moment.optional().describe('Only what was first seen at this time or later.'),
};
const catalog = publicId.optional().describe('A catalog id, such as `stripe`.');
const category = publicId.optional().describe('A catalog category, such as `payment`.');
const componentId = publicId.optional().describe("A component's id.");
const ends = {
  from: componentId,
  to: componentId,
  toKind: endKind.optional(),
  toCatalog: catalog,
  toCategory: category,
};
const data = {
  type: publicId.optional().describe('A data type, such as `email`.'),
  sensitivity: sensitivity.optional(),
};

const LISTS = {
  components: {
    noun: 'Component',
    summary: 'Services, stores, third parties and internal hosts',
    filters: { kind: kind.optional(), catalog, category },
  },
  connections: { noun: 'Connection', summary: 'Which component talks to which', filters: ends },
  data: {
    noun: 'Data',
    summary: 'The personal data that components hold',
    filters: { ...data, component: componentId },
  },
  flows: { noun: 'Flow', summary: 'Where personal data goes', filters: { ...data, ...ends } },
  candidates: { noun: 'Candidate', summary: 'Hosts too uncertain to be components', filters: {} },
};

type TextFilter = 'repository' | 'catalog' | 'category' | 'toCatalog' | 'toCategory' | 'from' | 'to' | 'component';
type Filters = { limit: number; cursor: string; since?: number; kind?: End['kind']; toKind?: End['kind'] } & Partial<
  Record<TextFilter | 'type' | 'sensitivity', string>
>;

function describe(row: Tables['entries']): object {
  const firstSeen = new Date(row.first_seen).toISOString();
  return { ...describeEntry(row), firstSeen, repositoryCount: row.repositories, evidenceCount: row.evidence };
}

function routesOf(section: Section): Route[] {
  const { noun, summary, filters } = LISTS[section];
  const params = z.object({ id: z.string().regex(/^[\w.:-]{1,200}$/, 'Expected an id') });
  const missing = (): RequestError => new RequestError(404, `The inventory has no such entry in ${section}.`);
  return [
    route({
      name: `list${noun}${section === 'data' ? '' : 's'}`,
      method: 'GET',
      path: `/${section}`,
      summary,
      roles: READERS,
      query: z.strictObject({ ...common, ...filters }),
      response: pageSchema(ENTRIES[section]),
      handle(call) {
        const query: Filters = call.query;
        const wanted = {
          owner: query.from ?? query.component,
          repository: query.repository,
          firstSeenSince: query.since,
          matching: {
            kind: query.kind ?? query.toKind,
            catalog: query.catalog ?? query.toCatalog,
            category: query.category ?? query.toCategory,
            type: query.type,
            sensitivity: query.sensitivity,
            target: query.to,
          },
        };
        return readLinked(call, (sql, { inventory }) =>
          pageOf(
            query,
            (range) => listEntries(sql, inventory, section, { ...wanted, ...range }),
            ({ key }) => key,
            describe,
          ),
        );
      },
    }),
    route({
      name: `get${noun}`,
      method: 'GET',
      path: `/${section}/{id}`,
      summary: `One entry of ${section}`,
      roles: READERS,
      params,
      response: ENTRIES[section],
      handle: (call) =>
        readLinked(call, async (sql, { inventory }) => {
          const row = await findEntry(sql, inventory, `${section}:${call.params.id}`);
          if (!row) throw missing();
          return describe(row);
        }),
    }),
    route({
      name: `list${noun}Evidence`,
      method: 'GET',
      path: `/${section}/{id}/evidence`,
      summary: `The evidence for one entry of ${section}`,
      roles: READERS,
      params,
      query: z.strictObject(PAGING),
      response: pageSchema(evidence.extend({ repositoryKey: pseudonym })),
      handle: (call) =>
        readLinked(call, async (sql, { inventory }) => {
          const key = `${section}:${call.params.id}`;
          if (!(await findEntry(sql, inventory, key))) throw missing();
          return pageOf(
            call.query,
            (range) => listEvidence(sql, inventory, key, range),
            positionOf,
            (row) => row,
          );
        }),
    }),
  ];
}

export const ENTRY_ROUTES: Route[] = SECTIONS.flatMap(routesOf);

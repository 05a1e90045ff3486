// A draft of the record of processing that GDPR Article 30 asks for: what source code shows, and blanks for the rest.
import { groupBy } from '../group-by.js';
import type { Component } from '../inventory/document.js';
import { distinct, type AnyPlace, type Lookup } from '../inventory/lookup.js';
import { gapsOf } from './gaps.js';
import { markdownList, markdownTable, markdownText } from './text.js';

const BLANK = '_To complete_';
const NONE = 'None found';
const SPECIAL = ['health', 'special', 'criminal'];

const listed = (names: string[], otherwise = NONE): string => markdownList(distinct(names)) || otherwise;

function activityOf(lookup: Lookup, { id, evidence }: Component<AnyPlace>): string[] {
  const types = lookup.typesOf(id).map((type) => lookup.type(type));
  const sent = groupBy(lookup.flowsFrom(id), ({ to }) => to);
  const recipients = (wanted: (target: Component<AnyPlace>) => boolean): string =>
    lookup
      .byName([...sent.keys()].flatMap((to) => lookup.component(to) ?? []).filter(wanted))
      .map((target) => {
        const carried = (sent.get(target.id) ?? []).map((flow) => lookup.carried(flow));
        return `${markdownText(lookup.name(target.id))}: ${listed(carried)}`;
      })
      .join('; ') || NONE;
  const untraced = lookup.callsFrom(id).filter(({ to }) => lookup.isVendor(lookup.component(to)) && !sent.has(to));
  const protectedFlows = lookup.flowsFrom(id).filter(({ protection }) => protection);
  const measures = protectedFlows.map((flow) => `${lookup.carried(flow)} to ${lookup.name(flow.to)}`);
  const subjects = lookup.heldBy(id).flatMap((held) => held.subjects ?? []);
  const special = types.filter(({ sensitivity }) => SPECIAL.includes(sensitivity));
  const rows = [
    ['Repository', listed(evidence.map(({ repository }) => repository))],
    ['Purposes, Art. 30(1)(b)', BLANK],
    ['Data subjects, Art. 30(1)(c)', listed(subjects, BLANK)],
    ['Personal data, Art. 30(1)(c)', listed(types.map(({ name }) => name))],
    ['Of which under Art. 9 or 10', listed(special.map(({ name }) => name))],
    ['Received from', listed(lookup.flowsTo(id).map(({ from }) => lookup.name(from)))],
    ['Stored in', recipients((target) => target.kind === 'datastore')],
    ['Internal recipients, Art. 30(1)(d)', recipients(({ kind }) => kind === 'service' || kind === 'internal')],
    ['External recipients, Art. 30(1)(d)', recipients((target) => lookup.isVendor(target))],
    ['Third parties used, with no flow traced', listed(untraced.map(({ to }) => lookup.name(to)))],
    ['Written to logs', listed((sent.get('log') ?? []).map((flow) => lookup.carried(flow)))],
    ['Transfers to third countries, Art. 30(1)(e)', BLANK],
    ['Time limits for erasure, Art. 30(1)(f)', BLANK],
    ['Security measures, Art. 30(1)(g)', measures.length > 0 ? `${listed(measures)}. ${BLANK}` : BLANK],
  ];
  return [`### ${markdownText(lookup.name(id))}`, markdownTable(['Item', 'Entry'], rows)];
}

function thirdPartiesOf(lookup: Lookup): string {
  const rows = lookup.vendors().map((vendor) => [
    markdownText(lookup.name(vendor.id)),
    lookup.category(vendor) ?? 'not in the catalog',
    markdownList(vendor.hosts),
    markdownList(lookup.users(vendor.id)),
    listed(
      lookup.flowsTo(vendor.id).map((flow) => lookup.carried(flow)),
      'None traced',
    ),
    BLANK,
  ]);
  const headings = ['Third party', 'Category', 'Hosts', 'Used by', 'Personal data sent', 'Contract and country'];
  return rows.length > 0 ? markdownTable(headings, rows) : `${NONE}.`;
}

function coverageOf(lookup: Lookup): string[] {
  const { repositories, skipped, candidates } = lookup.inventory;
  const scanned = repositories.map(({ name, commit = '', stale }) => [
    markdownText(name),
    markdownText(commit.slice(0, 12)),
    stale ? 'Out of date' : 'Current',
  ]);
  const missed = skipped.map(({ repository, file, reason }) => [markdownText(lookup.path(repository, file)), reason]);
  return [
    markdownTable(['Repository', 'Commit', 'Scan'], scanned),
    ...(missed.length > 0 ? [markdownTable(['Not scanned in full', 'Reason'], missed)] : []),
    ...(candidates.length > 0
      ? [`Hosts that may be further recipients: ${listed(candidates.map(({ host }) => host))}.`]
      : []),
  ];
}

export function writeRecord(lookup: Lookup): string {
  const services = lookup.byName(lookup.inventory.components.filter(({ kind }) => kind === 'service'));
  const processing = services.filter(({ id }) => lookup.typesOf(id).length > 0);
  const others = services.filter(({ id }) => lookup.typesOf(id).length === 0).map(({ id }) => lookup.name(id));
  const gaps = gapsOf(lookup);
  const roles = ['Controller', 'Joint controllers', 'Representative', 'Data protection officer'];
  const blocks = [
    '# Record of processing activities',
    `A draft for the register under GDPR Article 30, made by Portolan from source code. Check each entry, and fill in those marked ${BLANK}: code does not show them.`,
    ...(gaps ? [`**${gaps}** See Coverage.`] : []),
    '## Controller, Art. 30(1)(a)',
    markdownTable(
      ['Role', 'Name and contact details'],
      roles.map((role) => [role, BLANK]),
    ),
    '## Processing, by service',
    ...processing.flatMap((service) => activityOf(lookup, service)),
    ...(others.length > 0 ? [`No personal data was found in: ${markdownList(others)}.`] : []),
    '## Third parties',
    thirdPartiesOf(lookup),
    '## Coverage',
    ...coverageOf(lookup),
  ];
  return `${blocks.join('\n\n')}\n`;
}

// Data types by service, as a matrix.
import type { VNode } from 'preact';
import type { Lookup } from '../../inventory/lookup.js';
import { printable } from '../../terminal.js';
import { linkTo } from '../address.js';
import { ComponentLink, matches, Message, nameOf, Table, TextFilter, type PageProps } from '../parts.js';

/** From the least exposed to the most. Each has its own sign, so colour is not needed to tell them apart. */
const USES = {
  declares: ['○', 'In its models'],
  handles: ['●', 'Received or passed on'],
  shares: ['↗', 'Sent to a third party'],
  logs: ['!', 'Written to logs'],
} as const;

type Use = keyof typeof USES;

function usesOf(lookup: Lookup, id: string, type: string): Use[] {
  const sent = lookup.flowsFrom(id).filter((flow) => flow.type === type);
  const internal = sent.some(({ to }) => to !== 'log' && !lookup.isVendor(lookup.component(to)));
  const found: Record<Use, boolean> = {
    declares: lookup.heldBy(id).some((held) => held.type === type),
    handles: internal || lookup.flowsTo(id).some((flow) => flow.type === type),
    shares: sent.some(({ to }) => lookup.isVendor(lookup.component(to))),
    logs: sent.some(({ to }) => to === 'log'),
  };
  return (Object.keys(USES) as Use[]).filter((use) => found[use]);
}

function Cell({ lookup, id, type }: { lookup: Lookup; id: string; type: string }): VNode | null {
  const uses = usesOf(lookup, id, type);
  const strongest = uses.at(-1);
  if (!strongest) return null;
  const label = `${lookup.type(type).name} in ${nameOf(lookup, id)}: ${uses.map((use) => USES[use][1]).join('. ')}`;
  return (
    <a
      class={`use ${strongest}`}
      href={linkTo({ page: 'map', type, focus: id, select: id })}
      aria-label={label}
      title={label}
    >
      {USES[strongest][0]}
    </a>
  );
}

export function DataPage({ lookup, address }: PageProps): VNode {
  const all = lookup
    .byName(
      lookup.inventory.components.filter(({ id, kind }) => kind !== 'third_party' && lookup.typesOf(id).length > 0),
    )
    .sort((a, b) => Number(b.kind === 'service') - Number(a.kind === 'service'));
  const isWanted = (type: string): boolean => matches(address.q, [type, lookup.type(type).name]);
  const named = ({ id }: { id: string }): boolean => matches(address.q, [lookup.name(id)]);
  const rows = all.filter((each) => named(each) || lookup.typesOf(each.id).some(isWanted));
  const present = rows.flatMap((each) => lookup.typesOf(each.id).filter((type) => named(each) || isWanted(type)));
  const types = lookup.byWeight([...new Set(present)]);
  const headings = types.map((type) => (
    <a class={lookup.isSensitive(type) ? 'sensitive' : 'personal'} href={linkTo({ page: 'map', type })}>
      {printable(lookup.type(type).name)}
      <small>{lookup.type(type).sensitivity}</small>
    </a>
  ));
  return (
    <div class="page">
      <h1>Personal data</h1>
      <p class="faint">Which service or store handles which type. Choose a type to follow it on the map.</p>
      <div class="tools">
        <TextFilter label="Filter by service or type" address={address} />
        {Object.entries(USES).map(([use, [sign, text]]) => (
          <span key={use} class="meaning">
            <span class={`use ${use}`} aria-hidden="true">
              {sign}
            </span>
            {text}
          </span>
        ))}
      </div>
      {rows.length > 0 ? (
        <Table label="Data types by service" class="matrix" headings={['Service or store', ...headings]} items={rows}>
          {({ id }) => [
            <ComponentLink lookup={lookup} id={id} />,
            ...types.map((type) => <Cell lookup={lookup} id={id} type={type} />),
          ]}
        </Table>
      ) : (
        <Message title={all.length > 0 ? 'Nothing matches' : 'No personal data was found'}>
          {all.length > 0
            ? 'Loosen the filter above.'
            : 'Your own field names can be added as dataTypes in the config file.'}
        </Message>
      )}
    </div>
  );
}

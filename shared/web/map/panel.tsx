// What is known about the chosen component or connection, and why.
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Evidence } from '../../inventory/document.js';
import { distinct, KIND_NAMES, type AnyPlace, type Lookup } from '../../inventory/lookup.js';
import { REASONS } from '../../inventory/reasons.js';
import { printable } from '../../terminal.js';
import { arrowId, go, linkWith } from '../address.js';
import { Icon } from '../icons.js';
import { ComponentLink, List, nameOf, titleOf, Types } from '../parts.js';

function Section({
  title,
  count,
  children,
}: {
  title: string;
  count: number;
  children: ComponentChildren;
}): VNode | null {
  if (count === 0) return null;
  return (
    <section>
      <h3>
        {title} <span class="count">{count}</span>
      </h3>
      {children}
    </section>
  );
}

function Places({ lookup, evidence }: { lookup: Lookup; evidence: Evidence<AnyPlace>[] }): VNode {
  return (
    <List items={evidence} first={5}>
      {(each) => (
        <>
          <code class="place">{each.file === undefined ? each.id?.slice(0, 12) : printable(lookup.place(each))}</code>
          <span class="faint why">
            {each.file === undefined && `In ${printable(each.repository)}: `}
            {REASONS[each.reason] ?? each.reason}
          </span>
          {each.steps && each.steps.length > 1 && (
            <details>
              <summary>The way there, in {each.steps.length} steps</summary>
              <ol>
                {each.steps.map(({ file, line, note }, index) => (
                  <li key={index}>
                    <code class="place">{printable(`${file}:${line}`)}</code>
                    <span class="faint why">{printable(note)}</span>
                  </li>
                ))}
              </ol>
            </details>
          )}
        </>
      )}
    </List>
  );
}

function Texts({ title, texts = [] }: { title: string; texts?: string[] }): VNode {
  return (
    <Section title={title} count={texts.length}>
      <List items={texts}>{(text) => <code>{printable(text)}</code>}</List>
    </Section>
  );
}

function Neighbours({ lookup, id, outgoing }: { lookup: Lookup; id: string; outgoing: boolean }): VNode {
  const flows = outgoing ? lookup.flowsFrom(id) : lookup.flowsTo(id);
  const far = ({ from, to }: { from: string; to: string }): string => (outgoing ? to : from);
  const others = [...new Set([...flows, ...(outgoing ? lookup.callsFrom(id) : lookup.callsTo(id))].map(far))];
  return (
    <Section title={outgoing ? 'Talks to' : 'Used by'} count={others.length}>
      <List items={others}>
        {(other) => (
          <>
            <span class="row">
              <ComponentLink lookup={lookup} id={other} href={linkWith({ select: other })} />
              <a
                aria-label={`Evidence for the connection ${outgoing ? 'to' : 'from'} ${nameOf(lookup, other)}`}
                href={linkWith({ select: arrowId(outgoing ? { from: id, to: other } : { from: other, to: id }) })}
              >
                Evidence
              </a>
            </span>
            <Types lookup={lookup} of={flows.filter((flow) => far(flow) === other)} />
          </>
        )}
      </List>
    </Section>
  );
}

function AboutComponent({ lookup, id }: { lookup: Lookup; id: string }): VNode {
  const { hosts, routes = [], evidence = [] } = lookup.component(id) ?? {};
  const held = lookup.heldBy(id);
  return (
    <>
      <a class="button" href={linkWith({ focus: id, open: undefined })}>
        Show only its neighbours
      </a>
      <Neighbours lookup={lookup} id={id} outgoing />
      <Neighbours lookup={lookup} id={id} outgoing={false} />
      <Section title="Personal data in its models" count={held.length}>
        <List items={held}>
          {(each) => (
            <>
              <Types lookup={lookup} of={[each]} /> <span class="faint">{each.subjects?.join(', ')}</span>
              <details>
                <summary>Where it is declared</summary>
                <Places lookup={lookup} evidence={each.evidence} />
              </details>
            </>
          )}
        </List>
      </Section>
      <Section title="Evidence" count={evidence.length}>
        <Places lookup={lookup} evidence={evidence} />
      </Section>
      <Texts title="Routes" texts={routes.map(({ method, path }) => `${method} ${path}`)} />
      <Texts title="Hosts" texts={hosts} />
    </>
  );
}

function AboutArrow({ lookup, from, to }: { lookup: Lookup; from: string; to: string }): VNode {
  const { queues, evidence = [] } = lookup.callsFrom(from).find((each) => each.to === to) ?? {};
  const flows = lookup.flowsFrom(from).filter((each) => each.to === to);
  const routes = lookup.component(to)?.routes?.map(({ method, path }) => `${method} ${path}`);
  return (
    <>
      <p class="ends">
        <ComponentLink lookup={lookup} id={from} href={linkWith({ select: from })} /> to
        <ComponentLink lookup={lookup} id={to} href={linkWith({ select: to })} />
      </p>
      <Section title="Personal data sent" count={flows.length}>
        {flows.map((flow) => (
          <div class="flow" key={flow.type}>
            <Types lookup={lookup} of={[flow]} />
            <Places lookup={lookup} evidence={flow.evidence} />
          </div>
        ))}
      </Section>
      {flows.length === 0 && <p class="faint">No personal data was traced along this connection.</p>}
      <Section title="Evidence" count={evidence.length}>
        <Places lookup={lookup} evidence={evidence} />
      </Section>
      <Texts title="Queues" texts={queues} />
      <Texts title={`Routes that ${nameOf(lookup, to)} serves`} texts={routes} />
    </>
  );
}

function contentOf(lookup: Lookup, chosen: string): { title: string; subtitle: string; body?: VNode } {
  const [from = '', to] = chosen.split('.');
  const component = lookup.component(chosen);
  const body = <AboutComponent lookup={lookup} id={chosen} />;
  if (chosen === 'log') return { title: 'Logs', subtitle: 'Personal data that services write to their logs', body };
  if (component) {
    const title = nameOf(lookup, chosen);
    const repositories =
      component.kind === 'service' ? distinct(component.evidence.map((each) => each.repository)) : [];
    const product = lookup.product(component)?.name;
    const facts = [KIND_NAMES[component.kind], product !== title && product, titleOf(lookup.category(component) ?? '')];
    return { title, subtitle: printable([...facts, ...repositories.slice(0, 3)].filter(Boolean).join(' · ')), body };
  }
  if (to && [...lookup.callsFrom(from), ...lookup.flowsFrom(from)].some((each) => each.to === to)) {
    const title = `${nameOf(lookup, from)} → ${nameOf(lookup, to)}`;
    return { title, subtitle: 'Connection', body: <AboutArrow lookup={lookup} from={from} to={to} /> };
  }
  return { title: 'Not in the inventory', subtitle: 'It may have been removed since this link was made.' };
}

export function Panel({ lookup, chosen, pseudonyms }: { lookup: Lookup; chosen: string; pseudonyms: boolean }): VNode {
  const { title, subtitle, body } = contentOf(lookup, chosen);
  const panel = useRef<HTMLElement>(null);
  useEffect(() => panel.current?.focus({ preventScroll: true }), []);
  return (
    <section class="panel" aria-label="Details" tabIndex={-1} ref={panel}>
      <div class="row">
        <h2>{title}</h2>
        <button class="plain" aria-label="Close the details" title="Close (Esc)" onClick={closePanel}>
          <Icon name="close" />
        </button>
      </div>
      <p class="faint">{subtitle}</p>
      {body}
      {pseudonyms && body && (
        <p class="faint hint">
          Real names and files stay on your premises. There, run <code>portolan view</code>, or give a pseudonym or
          evidence id to <code>portolan reveal</code>.
        </p>
      )}
    </section>
  );
}

/** The keyboard goes back to the map, to where it left. */
export function closePanel(): void {
  const box = ['.box.chosen', '.box[tabindex="0"]'].map((each) => document.querySelector<SVGElement>(each));
  (box[0] ?? box[1])?.focus({ preventScroll: true });
  go({ select: undefined });
}

// Whether the map can be trusted: who reported, and what was not scanned.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { groupBy } from '../../group-by.js';
import { counted } from '../../inventory/lookup.js';
import type { SkipReason } from '../../inventory/reasons.js';
import { printable } from '../../terminal.js';
import { linkTo } from '../address.js';
import { useList } from '../live.js';
import { Table, Time, type PageProps } from '../parts.js';

/** A broker that falls silent causes no event. */
const REFRESH_MS = 30_000;

interface Broker {
  id: string;
  version: string;
  lastSeen: string;
  stale: boolean;
  repositories: number;
  staleRepositories: number;
  skipped: number;
}

const ADVICE: Record<SkipReason, string> = {
  binary: 'It has the name of a source file, but is not text.',
  unreadable: 'It could not be read. Check its permissions.',
  'too-large': 'It is over the size limit. Raise --max-file-size, or exclude it.',
  'too-slow': 'It took too long. Raise --time-limit, or exclude it.',
  crashed: 'The parser failed on it.',
  malformed: 'Its syntax is wrong.',
  'cut-short': 'It was read, but an analysis stopped at a limit.',
};

function State({ look, text }: { look: 'good' | 'warn' | 'bad'; text: string }): VNode {
  return <span class={`state ${look}`}>{text}</span>;
}

function Brokers({ api, lookup }: PageProps): VNode {
  const [tick, setTick] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTick((count) => count + 1), REFRESH_MS);
    return () => clearInterval(timer);
  }, []);
  const { items, error } = useList<Broker>(api, 'brokers?limit=1000', Infinity, [lookup, tick]);
  if (error)
    return (
      <p class="problem" role="alert">
        The brokers could not be loaded. {error.message}
      </p>
    );
  if (!items?.length) return <p role="status">{items ? 'No broker has connected yet.' : 'Loading the brokers…'}</p>;
  const trouble = ({ stale, staleRepositories }: Broker): number => (stale ? 2 : Math.sign(staleRepositories));
  const headings = ['Broker', 'State', 'Last heard', 'Version', 'Repositories', 'Skipped files'];
  return (
    <Table label="Brokers" headings={headings} items={items.toSorted((a, b) => trouble(b) - trouble(a))}>
      {({ id, version, lastSeen, stale, repositories, staleRepositories, skipped }) => [
        <code>{id.slice(0, 12)}</code>,
        stale ? (
          <State look="bad" text="Silent" />
        ) : staleRepositories > 0 ? (
          <State look="warn" text={`${counted(staleRepositories, 'scan')} failing`} />
        ) : (
          <State look="good" text="Healthy" />
        ),
        <Time at={lastSeen} />,
        version,
        repositories,
        skipped,
      ]}
    </Table>
  );
}

export function HealthPage(props: PageProps): VNode {
  const { repositories, skipped, stats } = props.lookup.inventory;
  const skippedIn = groupBy(skipped, ({ repository }) => repository);
  return (
    <div class="page">
      <h1>Health</h1>
      <p class="faint">
        The map rests on {counted(stats.files, 'file')} in {counted(repositories.length, 'repository', 'repositories')}.
      </p>
      {props.api && (
        <>
          <h2>Brokers</h2>
          <Brokers {...props} />
        </>
      )}
      <h2>Not scanned in full</h2>
      {skipped.length === 0 ? (
        <p>No file was skipped.</p>
      ) : (
        <Table label="Skipped files" headings={['File', 'Repository', 'Reason', 'What it means']} items={skipped}>
          {({ repository, file, reason, detail }) => [
            file === '.' ? 'The whole repository' : <code class="place">{printable(file)}</code>,
            printable(repository),
            <State look="warn" text={reason} />,
            <>
              {ADVICE[reason]} {detail && <span class="faint why">{printable(detail)}</span>}
            </>,
          ]}
        </Table>
      )}
      {repositories.length > 0 && (
        <>
          <h2>Repositories</h2>
          <Table
            label="Repositories"
            headings={['Name', 'State', 'Commit', 'Skipped files']}
            items={repositories.toSorted((a, b) => Number(b.stale ?? false) - Number(a.stale ?? false))}
          >
            {({ name, commit = '', stale }) => [
              <a href={linkTo({ page: 'map', repository: name })}>{printable(name)}</a>,
              stale ? <State look="bad" text="Out of date" /> : <State look="good" text="Scanned" />,
              <code>{commit.slice(0, 12)}</code>,
              skippedIn.get(name)?.length ?? 0,
            ]}
          </Table>
        </>
      )}
    </div>
  );
}

// Joins the summaries of a repository into flows.
import type { LocalFinding } from '../../shared/inventory/local.js';
import { remembered } from '../../shared/remembered.js';
import { entryOf } from '../../shared/taxonomy/taxonomy.js';
import type { Classification } from '../classify/classify.js';
import type { Service } from '../resolve/service-map.js';
import type { Context } from '../scan/context.js';
import { reusing } from '../scan/reuse.js';
import type { FunctionAt, Unit } from '../statements/summary/things.js';
import { Destinations } from './destinations.js';
import { Ends } from './ends.js';
import { Follower, type Arrival } from './follow.js';
import { stepsOf } from './held.js';
import { Program, type CutShort } from './program.js';
import { questionsOf, type Questions } from './questions.js';

/** Each round fetches the files that the calls of the one before led to. */
const MAX_ROUNDS = 60;
/** A migration moves data inside the store that already holds it, and a seed's is made up. */
const MIGRATION =
  /(?:^|\/)(?:migrat(?:e|ions?)\/|seed(?:s|ers)?[/.]|\w*(?:fixtures|seeder)[/.]|database\/factories\/)/i;

type Start = FunctionAt & { arrivals: Arrival[] };

export async function flowFindings(
  context: Context,
  classification: Classification,
  earlier: readonly LocalFinding[],
): Promise<{ flows: LocalFinding[]; cutShort: CutShort[] }> {
  const { starts, cutShort } = await reusing(
    context.memory,
    'flows',
    await questionsOf(context, earlier),
    (questions) => followData(questions, context),
  );
  return { flows: findingsOf(starts, context, new Ends(context, classification, earlier)), cutShort };
}

async function followData(
  questions: Questions,
  settings: Pick<Context, 'config' | 'catalog'>,
): Promise<{ starts: Start[]; cutShort: CutShort[] }> {
  const cutShort: CutShort[] = [];
  const program = new Program(questions, settings, cutShort);
  const destinations = new Destinations(questions, settings.catalog, program);
  const starts = startsIn([...program.first.values(), ...(await handlersOfModels(questions, program))]);
  await followAll(starts, program, destinations, cutShort);
  return { starts: starts.filter(({ arrivals }) => arrivals.length > 0), cutShort };
}

/** Each function that makes calls, once, although several summaries of its file may hold it. */
function startsIn(units: readonly Unit[]): Start[] {
  const starts = new Map<string, Start>();
  for (const unit of units.filter(({ path }) => !MIGRATION.test(path))) {
    unit.summary.functions.forEach((code) => {
      const key = `${unit.path} ${code.line} ${code.name} ${code.name === undefined ? code.at : code.parameters.length}`;
      if (code.calls.length > 0 && !starts.has(key)) starts.set(key, { unit, function: code, arrivals: [] });
    });
  }
  return [...starts.values()];
}

/** The summaries that hold the functions which send a personal record whole. */
async function handlersOfModels(questions: Questions, program: Program): Promise<Unit[]> {
  const handlers = questions.all('handed').flatMap(({ file, fact }) =>
    fact.objects
      .filter(({ type }) => program.models.has(/^[A-Z]/.test(type) ? type : (program.sources.modelNamed(type) ?? '')))
      .filter(
        ({ within }) =>
          program.first.get(file)?.summary.functions.some(({ name, unread }) => unread && name === within) ?? true,
      )
      .map(
        ({ within }) =>
          () =>
            within === undefined ? program.unit(file) : program.unitReading(file, within),
      ),
  );
  // No cue knows the operator's own sinks, so the functions that hold one are read whatever they name.
  for (const { file, fact } of questions.all('custom')) {
    const call = fact.sink?.call;
    if (call) handlers.push(() => (call.within ? program.unitReading(file, call.within) : program.unit(file)));
  }
  for (const request of handlers) request();
  await program.fetch();
  return [...new Set(handlers.flatMap((request) => request() ?? []))];
}

async function followAll(
  starts: Start[],
  program: Program,
  destinations: Destinations,
  cutShort: CutShort[],
): Promise<void> {
  for (let round = 1, open = starts; open.length > 0; round++) {
    open = open.filter((start) => {
      const { misses } = program;
      const { arrivals, cut } = new Follower(program, destinations, start);
      const isOpen = program.misses > misses;
      if (isOpen && round < MAX_ROUNDS) return true;
      start.arrivals = arrivals;
      const why = cut ?? (isOpen ? 'too many files' : undefined);
      const from = start.function.name ?? `line ${start.function.line}`;
      if (why) cutShort.push({ file: start.unit.path, what: `flows from ${from}: ${why}` });
      return false;
    });
    await program.fetch();
  }
}

/** One finding for each type, end, protection and sending call, with the most telling path to it. */
function findingsOf(starts: readonly Start[], context: Context, ends: Ends): LocalFinding[] {
  const usersOf = remembered((path) => servicesUsing(path, context));
  const keyOf = ({ datum: { trail, type } }: Arrival): string => `${trail.file}:${trail.line} ${type.id}`;
  // What a caller is known to pass replaces what a function's own names suggest.
  const reached = new Set<string>();
  for (const arrival of starts.flatMap(({ arrivals }) => arrivals)) {
    for (const place of arrival.through) reached.add(`${place} ${keyOf(arrival)}`);
  }
  // That a saved record has a field is weak evidence, and is left out where the field is seen to be stored.
  const isStored = ({ datum, destination }: Arrival): boolean => destination.how === 'store' && !datum.assumed;
  const storing = (path: string, { datum }: Arrival): string =>
    `${usersOf(path)
      .map(({ name }) => name)
      .join()} ${datum.type.id}`;
  const stored = new Set(
    starts.flatMap(({ unit, arrivals }) => arrivals.filter(isStored).map((each) => storing(unit.path, each))),
  );
  const best = new Map<string, { rank: number; finding: LocalFinding }>();
  for (const { unit, function: code, arrivals } of starts) {
    for (const arrival of arrivals) {
      const { type, protection, trail, assumed } = arrival.datum;
      if (assumed && arrival.destination.how === 'store' && stored.has(storing(unit.path, arrival))) continue;
      const isSuggested = reached.has(`${unit.path}:${code.line} ${keyOf(arrival)}`);
      for (const service of usersOf(unit.path)) {
        for (const to of ends.of(arrival.destination.to, service)) {
          const key = JSON.stringify([keyOf(arrival), service.name, to]);
          const rank = (assumed ? 1000 : 0) + (isSuggested ? 2000 : 0) + trail.length;
          if (rank >= (best.get(`${key} ${protection}`)?.rank ?? Infinity)) continue;
          const place = { file: trail.file, line: trail.line, steps: stepsOf(trail) };
          const claim = { kind: 'flow', from: service.name, to, type: entryOf(type), protection } as const;
          best.set(`${key} ${protection}`, { rank, finding: { ...claim, reason: 'data-flow', place } });
        }
      }
    }
  }
  const isKnown = (key: string): boolean => (best.get(key)?.rank ?? Infinity) < 2000;
  const others = (key: string): string[] => ['hashed', 'encrypted'].map((each) => key.replace(/none$/, each));
  return [...best]
    .filter(([key]) => isKnown(key) || !key.endsWith('none') || !others(key).some(isKnown))
    .map(([, { finding }]) => finding);
}

/** Of the services that share a library's file, those whose own code names it; all of them if none does. */
function servicesUsing(path: string, { services, mentioning }: Context): readonly Service[] {
  const owners = services.ownersOf(path);
  const name = owners.length > 1 ? /(?:^|\/)([A-Z]\w+)\.\w+$/.exec(path)?.[1] : undefined;
  // It is often named by its interface.
  const names = name === undefined ? [] : [...new Set([name, `I${name}`, name.replace(/Impl$/, '')])];
  const users = names.flatMap((each) => mentioning(each)).map((file) => services.ownersOf(file));
  const naming = owners.filter((owner) => users.some((each) => each.length === 1 && each[0] === owner));
  return naming.length > 0 ? naming : owners;
}

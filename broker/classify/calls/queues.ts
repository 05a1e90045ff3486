import type { Target } from '../../../shared/inventory/findings.js';
import type { LocalFinding, SourcePlace } from '../../../shared/inventory/local.js';
import { spellings, type Value } from '../../extract/value.js';
import type { Service } from '../../resolve/service-map.js';
import type { Context } from '../../scan/context.js';
import type { Classification } from '../classify.js';
import { placeOf } from '../topology/links.js';

/** Spring Cloud Stream's and MicroProfile's bindings, and Spring's default topic. */
const BINDING =
  /^(?:spring\.cloud\.stream\.bindings\..+\.destination|mp\.messaging\.\w+\..+\.topic|spring\.kafka\.template\.default-?topic)$/i;
const QUEUE_NAME = /^[\w.:/#>-]*[a-z][\w.:/#>*-]*$/i;

/** A queue's URL or ARN ends with its name. */
function namesOf(value: Value): string[] {
  return spellings(value, '*')
    .flatMap((text) => text.split(','))
    .map((text) => text.trim().replace(/^(?:https?:\/\/.*\/|arn:.*:)/, ''))
    .filter((name) => name.length <= 200 && QUEUE_NAME.test(name));
}

/** Connections to a broker, each with the name of a queue or topic. */
export async function queueFindings(context: Context, classification: Classification): Promise<LocalFinding[]> {
  const { repository, services, values } = context;
  const facts = repository.all('queue');
  await values.prepare(facts.map(({ file, fact }) => ({ file, value: fact.name })));

  /** Only a broker that something else shows the service to use: the calls' names are too common to prove one. */
  const brokersOf = (service: Service, id: string | undefined): Target<string>[] => {
    const used = classification.productsOf(service).filter(({ product }) => product.category === 'queue');
    const fitting = used.filter(({ product }) => id === undefined || product.id === id);
    return new Set(fitting.map(({ product }) => product)).size === 1 ? fitting.map(({ target }) => target) : [];
  };
  const connect = (service: Service, id: string | undefined, names: string[], place: SourcePlace): LocalFinding[] =>
    brokersOf(service, id).flatMap((to) =>
      names.map((queue): LocalFinding => ({
        kind: 'connection',
        from: service.name,
        to,
        queue,
        reason: 'queue',
        place,
      })),
    );

  const inCode = facts.flatMap((queue) =>
    services.ownersOf(queue.file).flatMap((service) => {
      const names = namesOf(values.resolve(queue.fact.name, queue.file, service));
      const isBinding = (name: string): boolean =>
        context.settings(service).setting(`spring.cloud.stream.bindings.${name}.destination`).length > 0;
      return connect(
        service,
        queue.fact.broker,
        names.filter((name) => !isBinding(name)),
        placeOf(queue),
      );
    }),
  );
  const inSettings = services.services.flatMap((service) =>
    context
      .settings(service)
      .all.filter(({ key }) => BINDING.test(key))
      .flatMap(({ key, value, file, line }) =>
        connect(service, key.includes('kafka') ? 'kafka' : undefined, namesOf(value), { file, line }),
      ),
  );
  return [...inCode, ...inSettings];
}

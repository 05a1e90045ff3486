import { itemAt, lastName } from '../../languages/children.js';
import type { Expression, Item } from '../../languages/code.js';
import type { Code, Detector } from '../code/detector.js';
import { someWord } from '../code/words.js';
import { markName, option } from '../routes/arguments.js';
import { only } from '../value.js';
import { tailOf } from '../values/idiom-table.js';
import { withPlaceholders } from '../values/injection.js';
import { BROKER_WORD, QUEUE_CLIENTS, type QueueClient } from './queue-clients.js';

/** Everyday words, which count only on a receiver that is a broker's client. */
const COMMON = /^(?:send|sendMessage|stream|to|emit|request|publish|consume|subscribe|produce|queue|durable)$/i;
const RECEIVER =
  /kafka|sarama|producer|consumer|amqp|rabbit|channel|^ch$|pika|bunny|sqs|nats|^nc$|^js$|jms|StreamBridge|StreamsBuilder|QueueBuilder/i;
/** Keys count in what is given to these. */
const MESSAGING =
  /send|publish|produc|consum|subscri|receive|read|writ|message|queue|topic|listen|stream|exchange|connect/i;
const namesBroker = someWord(BROKER_WORD);

function nameIn({ takers, keys }: QueueClient, taker: string, items: readonly Item[]): Expression | undefined {
  const position = Object.hasOwn(takers, taker) ? takers[taker] : undefined;
  const keyed = position !== undefined || MESSAGING.test(taker) ? option(items, ...keys) : undefined;
  const found = keyed ?? (position === undefined ? undefined : (option(items, 'value') ?? itemAt(items, position)));
  if (found?.kind !== 'text' || found.text !== '') return found;
  // RabbitMQ's default exchange delivers to the queue that the routing key names.
  return option(items, 'routing_key', 'routingKey') ?? itemAt(items, (position ?? 0) + 1);
}

function isOnClient(code: Code, callee: Expression): boolean {
  // Inside Kotlin's `apply` the receiver is not written.
  if (callee.kind === 'name' && code.language.grammar === 'kotlin') return /^(?:subscribe|publish)$/.test(callee.name);
  const origin = code.originOf(callee);
  return [...tailOf(callee).slice(0, -1), origin?.module ?? '', ...(origin?.path.slice(0, -1) ?? [])].some((name) =>
    RECEIVER.test(name),
  );
}

export const queues: Detector = {
  name: 'queues',
  cue: (text) => namesBroker(text) && QUEUE_CLIENTS.some(({ cue }) => cue.test(text)),
  start(code) {
    const text = code.cueText;
    const clients = namesBroker(text) ? QUEUE_CLIENTS.filter(({ cue }) => cue.test(text)) : [];
    if (clients.length === 0) return {};
    const read = (taker: string, items: readonly Item[], line: number, context: string): void => {
      const takers = clients.filter((client) => nameIn(client, taker, items));
      const client = takers.find(({ cue }) => cue.test(context)) ?? takers[0];
      const written = client && nameIn(client, taker, items);
      for (const name of written ? code.valuesOf(written).map(withPlaceholders) : []) {
        if (!only(name, 'unknown'))
          code.emit({ kind: 'queue', line, name, ...(client?.broker && { broker: client.broker }) });
      }
    };
    return {
      annotation: (mark) => read(markName(mark), mark.items, mark.node.line, mark.name),
      expression(expression) {
        const { line } = expression.node;
        if (expression.kind === 'record' && expression.type)
          read(expression.type.split('.').at(-1) ?? '', expression.items, line, expression.type);
        if (expression.kind !== 'call' || expression.items.length === 0) return;
        const { callee, items } = expression;
        const taker = lastName(callee) ?? '';
        if (COMMON.test(taker) && !expression.creates && !isOnClient(code, callee)) return;
        read(taker, items, line, `${code.originOf(callee)?.module ?? ''} ${tailOf(callee).join(' ')}`);
      },
    };
  },
};

import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';

/** No label names an organization, so the metrics say nothing about one. */
export interface Metrics {
  registry: Registry;
  connections: Gauge<'kind'>;
  uplinkRequests: Counter<'kind' | 'outcome'>;
  uplinkBytes: Counter;
  commitSeconds: Histogram;
  linkedRepositories: Counter;
  httpSeconds: Histogram<'route' | 'status'>;
  deliveries: Counter<'outcome'>;
}

export function createMetrics(): Metrics {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  const about = <Label extends string>(
    name: string,
    help: string,
    ...labelNames: Label[]
  ): { name: string; help: string; labelNames: Label[]; registers: Registry[] } => ({
    name: `portolan_aggregator_${name}`,
    help,
    labelNames,
    registers: [registry],
  });
  return {
    registry,
    connections: new Gauge(about('connections', 'Open websockets and event streams', 'kind')),
    uplinkRequests: new Counter(about('uplink_requests_total', 'Requests from brokers', 'kind', 'outcome')),
    uplinkBytes: new Counter(about('uplink_bytes_total', 'Bytes of readable requests from brokers')),
    commitSeconds: new Histogram(about('commit_seconds', 'Time to store one batch of requests')),
    linkedRepositories: new Counter(about('linked_repositories_total', 'Times that a repository was linked')),
    httpSeconds: new Histogram(about('http_request_seconds', 'Time to answer an HTTP request', 'route', 'status')),
    deliveries: new Counter(about('webhook_attempts_total', 'Attempts to deliver a webhook', 'outcome')),
  };
}

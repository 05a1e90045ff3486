import { withoutSecrets } from '../../formats/settings/setting.js';
import type { Code } from '../code/detector.js';
import type { Value } from '../value.js';

/** The code calls a service: through a declared client, a look-up by name, or a client with a base address. */
export interface ClientFact {
  kind: 'client';
  line: number;
  /** The name under which the service is registered. It counts where `url` gives nothing. */
  name?: Value;
  url?: Value;
  /** The requests' paths, below the address. */
  paths: Value[];
  /** The client's type, which joins its declaration with the place that gives it its address. */
  type?: string;
}

/** Facts are cached on disk, so passwords and keys in addresses are dropped here. */
export function emitClient(code: Code, { url, paths, ...client }: Omit<ClientFact, 'kind'>): void {
  const masked = {
    paths: paths.map((path) => withoutSecrets(path, false)),
    ...(url && { url: withoutSecrets(url, false) }),
  };
  code.emit({ kind: 'client', ...client, ...masked });
}

/** The code implements a gRPC service, or makes a stub of one. */
export interface GrpcFact {
  kind: 'grpc';
  line: number;
  role: 'server' | 'client';
  /** Without its package. */
  service: string;
}

/** The code publishes to a queue or topic, or consumes one. */
export interface QueueFact {
  kind: 'queue';
  line: number;
  /** The catalog's id. Without one, as for JMS, it is whichever broker the service uses. */
  broker?: string;
  name: Value;
}

export type CallFact = ClientFact | GrpcFact | QueueFact;

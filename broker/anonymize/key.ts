import { createHmac, createSecretKey, randomBytes } from 'node:crypto';
import { PortolanError } from '../../shared/errors.js';
import { readSecret } from '../../shared/secret.js';
import type { KeyId, Pseudonym } from '../../shared/wire/messages.js';

/** Names that linking compares with each other share a kind. One text gives unrelated pseudonyms in two kinds. */
export type NameKind =
  | 'repository-key'
  | 'repository'
  | 'commit'
  | 'component'
  | 'host'
  | 'route'
  | 'queue'
  | 'product'
  | 'data-type'
  | 'file';

/** The key's bytes stay inside the closure, where no logger or serializer can reach them. */
export interface OrganizationKey {
  id: KeyId;
  pseudonym(kind: NameKind | 'place', ...parts: string[]): Pseudonym;
}

export interface OrganizationKeys {
  current: OrganizationKey;
  /** The key that `current` replaces, during a rotation. */
  previous?: OrganizationKey;
}

export function keysFromEnvironment(env: NodeJS.ProcessEnv = process.env): OrganizationKeys {
  const [current, previous] = ['PORTOLAN_KEY', 'PORTOLAN_PREVIOUS_KEY'].map((name) => {
    const secret = readSecret(name, env);
    return secret && parseKey(secret.text, secret.source);
  });
  if (!current) {
    throw new PortolanError(
      'Neither PORTOLAN_KEY nor PORTOLAN_KEY_FILE is set.',
      'Use the key of your other brokers, or make the first with `portolan keygen`.',
    );
  }
  if (previous?.id === current.id) {
    throw new PortolanError(
      'PORTOLAN_PREVIOUS_KEY is the same as PORTOLAN_KEY.',
      'To rotate, set PORTOLAN_KEY to a new key from `portolan keygen`.',
    );
  }
  return { current, previous };
}

export function generateKey(): string {
  return randomBytes(32).toString('hex');
}

/** `source` says where the text came from, for the error. */
export function parseKey(text: string, source: string): OrganizationKey {
  // A passphrase would let the aggregator guess the key, and then every name.
  if (!/^[0-9a-f]{64}$/i.test(text)) {
    throw new PortolanError(
      `${source} is not an organization key: it must be 64 hexadecimal digits.`,
      'Copy the whole key from another broker of your organization, or make the first with `portolan keygen`.',
    );
  }
  const secret = createSecretKey(Buffer.from(text, 'hex'));
  // Stored inventories depend on this exact input. JSON keeps the parts from running together.
  const sign = (parts: string[]): string =>
    createHmac('sha256', secret)
      .update(JSON.stringify(['portolan/1', ...parts]))
      .digest('hex')
      .slice(0, 32);
  return { id: sign(['key-id']) as KeyId, pseudonym: (...parts) => sign(parts) as Pseudonym };
}

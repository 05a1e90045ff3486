import { PortolanError } from '../../shared/errors.js';
import type { Refusal } from '../../shared/wire/messages.js';

/** The step that failed. */
export type Step = 'proxy' | 'network' | 'tls' | 'connection' | 'aggregator' | 'token' | 'protocol' | 'key';

interface Failure {
  step: Step;
  message: string;
  advice: string;
  /** Trying again may help without anyone changing anything. */
  passing?: boolean;
  retryAfterSeconds?: number;
  refusal?: Refusal;
}

export class UplinkError extends PortolanError {
  constructor(readonly failure: Failure) {
    super(failure.message, failure.advice);
  }
}

const UPGRADE = 'Upgrade the aggregator to the version of this broker or later.';

const REFUSED: Record<Refusal, Failure> = {
  malformed: { step: 'protocol', message: 'The aggregator could not read a message.', advice: UPGRADE },
  unsupported: {
    step: 'protocol',
    message: 'The aggregator does not support this version of the protocol.',
    advice: UPGRADE,
  },
  unauthorized: {
    step: 'token',
    message: 'The aggregator refused the token: it is unknown, expired or revoked.',
    advice: 'Set PORTOLAN_TOKEN to a token from `portolan-aggregator token create --role broker`.',
  },
  'wrong-key': {
    step: 'key',
    message: 'The aggregator holds this organization under another key.',
    advice:
      'Set PORTOLAN_KEY to the key that the other brokers use. To change the key, set PORTOLAN_PREVIOUS_KEY to the old one.',
  },
  gap: {
    step: 'aggregator',
    message: 'The aggregator lost part of a snapshot.',
    advice: 'Check that only one broker runs with this state folder.',
    passing: true,
  },
  'too-large': {
    step: 'aggregator',
    message: 'A message is over a size limit of the aggregator or of a proxy before it.',
    advice: 'Let proxies pass bodies of 1 MiB, or exclude generated folders from the scan.',
  },
  busy: {
    step: 'aggregator',
    message: 'The aggregator is over its limit on rate or connections.',
    advice: 'Try again later, or raise its limits.',
    passing: true,
  },
  unavailable: {
    step: 'aggregator',
    message: 'The aggregator is unavailable.',
    advice: 'Check that it runs, and see its log.',
    passing: true,
  },
};

export function refused(refusal: Refusal, retryAfterSeconds = 0): UplinkError {
  return new UplinkError({ ...REFUSED[refusal], refusal, retryAfterSeconds });
}

/** What an HTTP status other than 200 means. */
export function statusFailure(status: number, retryAfterSeconds: number): UplinkError {
  if (status === 401) return refused('unauthorized');
  if (status === 413) return refused('too-large');
  if (status === 429) return refused('busy', retryAfterSeconds);
  if (status === 408 || status >= 500) return refused('unavailable', retryAfterSeconds);
  if (status === 403) {
    return new UplinkError({
      step: 'token',
      message:
        'The aggregator refused this broker (status 403): its token lacks the broker role, or it needs a client certificate.',
      advice: `${REFUSED.unauthorized.advice}\nIf it is one, pass --client-cert and --client-key, or see whether a proxy forbids the request.`,
    });
  }
  return new UplinkError({
    step: 'aggregator',
    message: `The address answered with status ${status}, which an aggregator does not.`,
    advice:
      'Check --aggregator: it is the base address, and redirects are not followed. A reverse proxy may want --client-cert.',
  });
}

export function connectionLost(cause: string): UplinkError {
  return new UplinkError({
    step: 'connection',
    message: `The connection to the aggregator was lost: ${cause}`,
    advice:
      'Check that the aggregator runs, and that its address begins with https:// if it uses TLS.\nIf it asks for a client certificate, pass --client-cert and --client-key.',
    passing: true,
  });
}

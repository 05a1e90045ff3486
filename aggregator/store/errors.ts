import { PortolanError } from '../../shared/errors.js';

/** A request that cannot be granted. The API answers with `status`; a command prints the message. */
export class RequestError extends PortolanError {
  constructor(
    readonly status: 400 | 401 | 403 | 404 | 409 | 413 | 429 | 503,
    message: string,
    advice?: string,
  ) {
    super(message, advice);
  }
}

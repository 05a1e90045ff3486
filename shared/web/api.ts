// The aggregator's API, or the same routes with real names from `portolan view`.
import { replacePseudonyms, shortened } from '../inventory/pseudonyms.js';
import type { ShownInventory } from './home.js';

const SILENCE_MS = 45_000;

export class ApiError extends Error {
  constructor(
    message: string,
    readonly status = 0,
    readonly advice?: string,
  ) {
    super(message);
  }

  /** The token is of no use, so trying again would not help. */
  get refused(): boolean {
    return this.status === 401 || this.status === 403;
  }
}

export function asApiError(error: unknown): ApiError {
  if (error instanceof ApiError) return error;
  return new ApiError('The server does not answer.', 0, 'Check that it still runs and that you are online.');
}

export class Api {
  private last?: { tag: string; inventory: ShownInventory };

  constructor(
    private readonly token: string,
    private readonly shortens: boolean,
  ) {}

  async get<Body>(path: string, signal: AbortSignal): Promise<Body> {
    return this.read(await this.request(path, signal));
  }

  /** The same object as before, if the server says that nothing has changed. */
  async inventory(signal: AbortSignal): Promise<ShownInventory> {
    const { last } = this;
    const response = await this.request('inventory', signal, last ? { 'if-none-match': last.tag } : {});
    if (last && response.status === 304) return last.inventory;
    const [tag, inventory] = [response.headers.get('etag'), await this.read<ShownInventory>(response)];
    this.last = tag === null ? undefined : { tag, inventory };
    return inventory;
  }

  /**
   * Calls `onNews` for each piece of the event stream that is more than a heartbeat, until the stream ends.
   * `EventSource` cannot send a token in a header.
   */
  async listen(onNews: () => void, signal: AbortSignal): Promise<void> {
    const reader = (await this.request('events', signal)).body?.getReader();
    while (reader) {
      const timer = setTimeout(() => void reader.cancel(), SILENCE_MS);
      const { value } = await reader.read().finally(() => clearTimeout(timer));
      if (!value) return;
      if (/\w/.test(new TextDecoder().decode(value))) onNews();
    }
  }

  private async read<Body>(response: Response): Promise<Body> {
    const body = (await response.json()) as Body;
    return this.shortens ? replacePseudonyms(body, shortened) : body;
  }

  private async request(path: string, signal: AbortSignal, more: Record<string, string> = {}): Promise<Response> {
    // Relative, so that a reverse proxy may serve the page under any folder.
    const response = await fetch(`api/v1/${path}`, {
      headers: { ...more, authorization: `Bearer ${this.token}` },
      signal,
    });
    if (response.ok || response.status === 304) return response;
    const { error } = (await response.json().catch(() => ({}))) as { error?: { message: string; advice?: string } };
    throw new ApiError(error?.message ?? `The server answered ${response.status}.`, response.status, error?.advice);
  }
}

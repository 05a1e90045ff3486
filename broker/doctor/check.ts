import { messageOf, PortolanError } from '../../shared/errors.js';

export interface Check {
  name: string;
  result: 'ok' | 'failed' | 'skipped';
  detail: string;
  advice?: string;
}

export function failed(name: string, error: unknown): Check {
  const advice = error instanceof PortolanError ? error.advice : undefined;
  return { name, result: 'failed', detail: messageOf(error), advice };
}

export function skipped(name: string, detail: string): Check {
  return { name, result: 'skipped', detail };
}

/** `look` returns what it found, or throws. */
export async function check(name: string, look: () => string | Promise<string>): Promise<Check> {
  try {
    return { name, result: 'ok', detail: await look() };
  } catch (error) {
    return failed(name, error);
  }
}

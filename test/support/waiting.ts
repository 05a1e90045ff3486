import { setTimeout as sleep } from 'node:timers/promises';

/** Resolves to the first truthy result. */
export async function until<Result>(look: () => Result | Promise<Result>): Promise<NonNullable<Result>> {
  for (const end = Date.now() + 180_000; Date.now() < end; await sleep(50)) {
    const result = await look();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${look}`);
}

/** Waits until `read` gives the wanted value. After a long time, gives what it has, for the assertion to show. */
export async function eventually<Value>(read: () => Value | Promise<Value>, wanted: Value): Promise<Value> {
  for (const deadline = Date.now() + 90_000; ; await sleep(25)) {
    const value = await read();
    if (JSON.stringify(value) === JSON.stringify(wanted) || Date.now() > deadline) return value;
  }
}

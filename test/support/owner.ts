/** A test, or anything else that can clean up after itself. */
export interface Owner {
  teardown(cleanUp: () => unknown): unknown;
}

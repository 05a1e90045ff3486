/** Carries one request at a time, which bounds what is unacknowledged to one message. */
export interface Transport {
  name: 'websocket' | 'https';
  exchange(request: Uint8Array): Promise<Uint8Array>;
  /** Calls back if the connection breaks while idle. */
  onLost(listener: (error: Error) => void): void;
  close(): void;
}

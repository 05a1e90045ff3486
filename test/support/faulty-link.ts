import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import WebSocket, { WebSocketServer } from 'ws';
import { decodeRequest, decodeResponse } from '../../shared/wire/codec.js';
import type { Request, Response } from '../../shared/wire/messages.js';
import type { Owner } from './owner.js';

/** Stands between a broker and an aggregator on loopback. It sees whole messages, and can lose or repeat them. */
export async function startFaultyLink(owner: Owner, port: number) {
  const link = {
    url: '',
    /** While false, no connection gets through. */
    open: true,
    onRequest: (() => 'pass') as (request: Request) => 'pass' | 'cut' | 'repeat',
    onResponse: (() => 'pass') as (request: Request, response: Response) => 'pass' | 'cut',
  };
  const server = createServer((request) => request.socket.destroy());
  const clients = new WebSocketServer({ server });
  clients.on('connection', (client, { url, headers: { authorization = '' } }) => {
    client.on('error', () => undefined);
    if (!link.open) return client.terminate();
    const upstream = new WebSocket(`ws://127.0.0.1:${port}${url}`, { headers: { authorization } });
    const cut = () => [client, upstream].forEach((socket) => socket.terminate());
    for (const socket of [client, upstream]) socket.on('error', cut).on('close', cut);
    const opened = once(upstream, 'open');
    opened.catch(cut);

    async function exchange(bytes: Buffer): Promise<Buffer> {
      await opened;
      upstream.send(bytes);
      return (await once(upstream, 'message'))[0];
    }
    async function relay(bytes: Buffer): Promise<void> {
      const request = decodeRequest(bytes);
      const fate = link.onRequest(request);
      if (fate === 'cut') return cut();
      const answer = await exchange(bytes);
      if (link.onResponse(request, decodeResponse(answer)) === 'cut') return cut();
      if (fate === 'repeat') await exchange(bytes);
      client.send(answer);
    }
    client.on('message', (bytes: Buffer) => void relay(bytes).catch(cut));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  owner.teardown(() => {
    for (const client of clients.clients) client.terminate();
    server.close();
  });
  link.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return link;
}

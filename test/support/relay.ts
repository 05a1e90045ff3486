import { once } from 'node:events';
import net from 'node:net';
import type { Owner } from './owner.js';

/** A TCP relay on loopback that records what clients send, and can break its connections. */
export async function startRelay(owner: Owner, port: number) {
  const sockets = new Set<net.Socket>();
  const relay = {
    url: '',
    /** For each connection, the bytes from the client. */
    heard: [] as Buffer[][],
    /** Sees each piece from a client. Returning false cuts the connection in its place. */
    passes: (() => true) as (piece: Buffer) => boolean,
    /** Leaves the present connections open, and passes nothing more on them. */
    silence: () => sockets.forEach((socket) => socket.pause()),
  };
  const server = net.createServer((client) => {
    const upstream = net.connect(port, '127.0.0.1');
    const pieces: Buffer[] = [];
    relay.heard.push(pieces);
    const cut = () => [client, upstream].forEach((socket) => socket.destroy());
    for (const socket of [client, upstream]) {
      sockets.add(socket.on('error', cut).on('close', () => sockets.delete(socket)));
    }
    client.on('close', cut).on('data', (piece) => {
      pieces.push(piece);
      if (relay.passes(piece)) upstream.write(piece);
      else cut();
    });
    upstream.pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  owner.teardown(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  relay.url = `http://127.0.0.1:${(server.address() as net.AddressInfo).port}`;
  return relay;
}

/** The bytes of a connection without the masks of websocket frames, which would hide any text. */
export function unmasked(pieces: Buffer[]): Buffer {
  const bytes = Buffer.concat(pieces);
  let at = bytes.indexOf('\r\n\r\n') + 4;
  const parts = [bytes.subarray(0, at)];
  if (!/^upgrade: websocket/im.test(parts[0]!.toString())) return bytes;
  while (at < bytes.length) {
    const short = bytes[at + 1]! & 127;
    const length =
      short < 126 ? short : short === 126 ? bytes.readUInt16BE(at + 2) : Number(bytes.readBigUInt64BE(at + 2));
    const mask = at + (short < 126 ? 2 : short === 126 ? 4 : 10);
    at = mask + 4 + length;
    parts.push(Buffer.from(bytes.subarray(mask + 4, at).map((byte, index) => byte ^ bytes[mask + (index % 4)]!)));
  }
  return Buffer.concat(parts);
}

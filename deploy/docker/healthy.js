// A container's health check: exits 0 if /healthz answers on this port of loopback, with or without TLS.
import http from 'node:http';
import https from 'node:https';
import process from 'node:process';

// The certificate is for another name, and nothing secret is sent.
const options = { host: '127.0.0.1', port: Number(process.argv[2]), path: '/healthz', rejectUnauthorized: false };

function answers(client) {
  return new Promise((resolve) => {
    client.get(options, ({ statusCode }) => resolve(statusCode === 200)).on('error', () => resolve(false));
  });
}

process.exit((await answers(http)) || (await answers(https)) ? 0 : 1);

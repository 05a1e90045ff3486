import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { PUBLIC_IDS } from '../../../broker/anonymize/public-ids.js';
import { senderOf } from '../../../broker/anonymize/publisher.js';
import { asking } from '../../../broker/uplink/connection.js';
import { egressLog } from '../../../broker/uplink/egress-log.js';
import type { BrokerId } from '../../../shared/wire/messages.js';
import { KEY } from '../../support/findings.js';

function sending(state: string, maxBytes: number) {
  const sender = senderOf('b'.repeat(32) as BrokerId, { current: KEY });
  const sent: number[] = [];
  const ask = asking({ sender, publicIds: PUBLIC_IDS, egress: egressLog(state, maxBytes) }, 'there', async (_, id) => {
    sent.push(id);
    return { kind: 'welcome', version: sender.version, unrotated: 0 };
  });
  return { sent, hello: () => ask({ kind: 'hello', probe: false }) };
}

t.test('the log keeps the latest messages, without a gap, within its size', async (t) => {
  const state = t.testdir();
  const { hello, sent } = sending(state, 4000);
  for (let count = 0; count < 100; count++) await hello();
  const files = readdirSync(state)
    .sort()
    .map((name) => join(state, name));
  const text = files.map((file) => readFileSync(file, 'utf8')).join('');
  const ids = text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).message.id);
  t.strictSame(ids, sent.slice(-ids.length));
  t.ok(text.length > 2000 && text.length <= 4000);
  t.strictSame(
    files.map((file) => statSync(file).mode & 0o777),
    [0o600, 0o600],
  );
});

t.test('what cannot be recorded is not sent', async (t) => {
  const { hello, sent } = sending(t.testdir({ 'egress.jsonl': {} }), 1e6);
  await t.rejects(hello(), /^Cannot write the egress log/);
  t.strictSame(sent, []);
});

import t from 'tap';
import { isLoopbackHost } from '../../shared/loopback.js';

t.test('only addresses that stay on the machine are loopback', async (t) => {
  const hosts = ['localhost', '127.0.0.1', '127.8.0.3', '::1', '127.example.com', 'localhost.example.com', '0.0.0.0'];
  t.strictSame(hosts.filter(isLoopbackHost), ['localhost', '127.0.0.1', '127.8.0.3', '::1']);
});

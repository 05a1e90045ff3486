import t from 'tap';
import { maskedLine } from '../../../broker/report/masked-line.js';

const MASKED = {
  'open("jdbc:oracle:thin:scott/tiger@db:1521:shop")': 'open("jdbc:oracle:thin:***@db:1521:shop")',
  'curl -u bob:hunter2 https://parcelo.net': 'curl -u *** https://parcelo.net',
  'curl -H "Authorization: Bearer abc.def-123" $URL': 'curl -H "Authorization: Bearer ***" $URL',
  'get("https://api.telegram.org/bot123:AA-bc/getMe")': 'get("https://api.telegram.org/bot***/getMe")',
  'get("https://hooks.slack.com/services/T0/B0/abcdefgh")': 'get("https://hooks.slack.com/services/***")',
  'get("https://bob:pw@parcelo.net/x?id=1")': 'get("https://***@parcelo.net/x?***")',
};

for (const [line, masked] of Object.entries(MASKED)) t.equal(maskedLine(line), masked);

import t from 'tap';
import { checkedFindings, pathText } from './checked.js';
import { ROUTE_CASES } from './route-cases.js';

for (const [name, files, expected] of ROUTE_CASES) {
  t.test(name, async (t) => {
    const routes = (await checkedFindings(t, files)).flatMap((finding) =>
      finding.kind === 'route' ? `${finding.method} ${pathText(finding.path)}` : [],
    );
    t.equal(routes.sort().join(', '), expected);
  });
}

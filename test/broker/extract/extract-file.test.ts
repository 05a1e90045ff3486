import t from 'tap';
import { extractFile, isReadable } from '../../../broker/extract/extract-file.js';

const API = 'openapi: 3.0.0\npaths:\n  /users:\n    get: {}\n';

t.test('the case of an extension changes no fact', async (t) => {
  const files = {
    'user.proto': 'message User { string email = 1; }',
    'user.graphql': 'type User { email: String }',
    'schema.prisma': 'model User {\n  email String\n}',
    'api.yaml': API,
    'main.tf': 'resource "aws_s3_bucket" "photos" {}',
    'App.csproj': '<Project><ItemGroup><PackageReference Include="Npgsql"/></ItemGroup></Project>',
    'App.java': 'import com.stripe.Stripe;',
    'app.py': 'import stripe',
  };
  for (const [path, text] of Object.entries(files)) {
    const upper = path.replace(/\w+$/, (ending) => ending.toUpperCase());
    const facts = await extractFile({ path, text });
    t.ok(facts.length > 0 && isReadable(upper), upper);
    t.same(await extractFile({ path: upper, text }), facts, upper);
  }
});

t.test('no-break spaces in the syntax of YAML read as spaces', async (t) => {
  const operations = [{ line: 4, method: 'GET', path: '/users' }];
  t.same(await extractFile({ path: 'api.yaml', text: API.replaceAll(' ', '\u00a0') }), [
    { kind: 'api', line: 1, protocol: 'http', name: '', hosts: [], operations },
  ]);
});

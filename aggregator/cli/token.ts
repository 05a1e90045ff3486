import { InvalidArgumentError, Option, type Command } from 'commander';
import { createToken, listTokens, revokeToken, ROLES, type Role } from '../auth/tokens.js';
import { findOrCreateOrganization } from '../store/organizations.js';
import { printListing } from './listing.js';
import { administering, commandActor, usingDatabase, withOrganizationOptions } from './options.js';
import type { OrganizationOptions } from './options.js';

const UNIT_SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400 };

function parseExpiry(text: string): number {
  const [, amount, unit = ''] = /^(\d{1,6})([smhd])$/.exec(text) ?? [];
  const time = /^\d{4}-\d\d-\d\d/.test(text)
    ? Date.parse(text)
    : Date.now() + Number(amount) * (UNIT_SECONDS[unit] ?? NaN) * 1000;
  if (Number.isNaN(time)) throw new InvalidArgumentError('Expected a span such as 90d or 12h, or a date.');
  return time;
}

async function create(options: OrganizationOptions & { role: Role; name?: string; expires?: number }): Promise<void> {
  const { org, role, name, expires } = options;
  const actor = commandActor();
  const { secret } = await usingDatabase(
    options,
    async (database) => {
      const { id } = await findOrCreateOrganization(database, org, actor);
      return createToken(database, { organization: id, actor }, { role, name, expiresAt: expires });
    },
    { create: true },
  );
  process.stdout.write(`${secret}\n`);
}

export function define(command: Command): void {
  withOrganizationOptions(command.command('create'))
    .description('print a new token, making the organization if it is new')
    .addOption(new Option('--role <role>', 'what the token may do').choices(ROLES).makeOptionMandatory())
    .option('--name <text>', 'a note on who holds it')
    .option('--expires <when>', 'a span such as 90d or 12h, or a date (default: never)', parseExpiry)
    .action(create);
  withOrganizationOptions(command.command('list'))
    .description("list an organization's tokens")
    .option('--json', 'print JSON')
    .action((options: OrganizationOptions & { json?: boolean }) =>
      administering(options, async (database, { organization }) => {
        const tokens = await database.read((sql) => listTokens(sql, organization));
        printListing(tokens, ['id', 'role', 'state', 'createdAt', 'expiresAt', 'name'], options.json);
      }),
    );
  withOrganizationOptions(command.command('revoke'))
    .description('revoke a token and close its connections')
    .argument('<id>', 'the id that `token list` shows')
    .action((id: string, options: OrganizationOptions) =>
      administering(options, (database, by) => revokeToken(database, by, id)),
    );
}

import type { Reader } from '../reader.js';
import { graphql } from './graphql.js';
import { liquibase, ormMapping } from './mappings.js';
import { openApi } from './openapi.js';
import { prisma } from './prisma.js';
import { protobuf } from './protobuf.js';
import { sql } from './sql.js';

export const SCHEMA_READERS: Reader[] = [graphql, liquibase, openApi, ormMapping, prisma, protobuf, sql];

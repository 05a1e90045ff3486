import type { Method } from '../../../shared/inventory/findings.js';

export interface Field {
  name: string;
  line: number;
  /** As written. */
  type?: string;
}

/** A class, table or message, or some more fields of one. A nested record is named after its path: `User.profile`. */
export interface ModelFact {
  kind: 'model';
  line: number;
  name: string;
  /** An `entity` is a type that an ORM stores. Later migrations may change a `table`. A `schema` is an API's. */
  origin: 'code' | 'entity' | 'table' | 'schema';
  bases?: string[];
  fields: Field[];
}

/** A migration drops a column, or with no `field` a table. */
export interface RemovalFact {
  kind: 'removal';
  line: number;
  name: string;
  field?: string;
}

export interface Operation {
  line: number;
  method: Method;
  /** `/v1/users/{id}`, `/shop.CartService/AddItem` or `/Query/users`. */
  path: string;
  /** The messages that a gRPC method takes and gives. */
  types?: string[];
}

/** An OpenAPI document, a protobuf service or a GraphQL schema. The file does not say who serves it. */
export interface ApiFact {
  kind: 'api';
  line: number;
  protocol: 'http' | 'grpc' | 'graphql';
  /** A document's title, or a gRPC service's name without its package. */
  name: string;
  package?: string;
  /** Where the document says that it is served. */
  hosts?: string[];
  operations: Operation[];
}

export type SchemaFact = ApiFact | ModelFact | RemovalFact;

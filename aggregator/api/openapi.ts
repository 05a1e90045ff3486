import { z } from 'zod';
import { packageVersion } from '../../shared/program.js';
import { API_PREFIX, successStatus, type Route } from './route.js';
import { problem } from './schemas.js';

type JsonSchema = z.core.JSONSchema.BaseSchema;

/** The OpenAPI 3.1 document, made from the schemas that the routes validate with. */
export function openApiDocument(routes: Route[]): object {
  const named: Record<string, unknown> = {};

  function convert(schema: z.ZodType, io: 'input' | 'output'): JsonSchema {
    const text = JSON.stringify(z.toJSONSchema(schema, { io })).replaceAll('"#/$defs/', '"#/components/schemas/');
    const { $defs, ...converted } = JSON.parse(text) as JsonSchema;
    delete converted.$schema;
    Object.assign(named, $defs);
    return converted;
  }

  /** Inside a list, a named schema becomes a reference. */
  function json(schema: z.ZodType, io: 'input' | 'output'): object {
    return { 'application/json': { schema: convert(z.array(schema), io).items } };
  }

  function parameters(place: 'path' | 'query', schema: z.ZodType | undefined): object[] {
    const { properties = {}, required = [] } = schema ? convert(schema, 'input') : {};
    return Object.entries(properties).map(([name, property]) => {
      const { description, ...rest } = property as JsonSchema;
      return { name, in: place, required: required.includes(name), description, schema: rest };
    });
  }

  function operation(route: Route): object {
    const { response } = route;
    const content = Array.isArray(response)
      ? Object.fromEntries(response.map((type) => [type, { schema: { type: 'string' } }]))
      : response && json(response, 'output');
    return {
      operationId: route.name,
      summary: route.summary,
      description: `Needs a token of the role ${route.roles.join(' or ')}.`,
      parameters: [...parameters('path', route.params), ...parameters('query', route.query)],
      requestBody: route.body && { required: true, content: json(route.body, 'input') },
      responses: {
        [successStatus(route)]: { description: 'Success', content },
        default: { description: 'A refusal or a failure', content: json(problem, 'output') },
      },
    };
  }

  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) (paths[API_PREFIX + route.path] ??= {})[route.method.toLowerCase()] = operation(route);
  return {
    openapi: '3.1.0',
    info: { title: 'Portolan aggregator', version: packageVersion() },
    security: [{ token: [] }],
    paths,
    components: { schemas: named, securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
  };
}

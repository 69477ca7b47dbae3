// Holds requests against GitHub's own description of its REST API.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Ajv } from "ajv";

let description: { paths: Record<string, Record<string, unknown>>; components: { parameters: object } };
const ajv = new Ajv({ strict: false, validateFormats: false });
const coercing = new Ajv({ strict: false, validateFormats: false, coerceTypes: true });
const compiled = new Map();

function compile(route: string) {
  const file = createRequire(import.meta.url).resolve("@octokit/openapi/generated/api.github.com.json");
  description ??= JSON.parse(readFileSync(file, "utf8"));
  const [method, path] = route.split(" ");
  const operation = description.paths[path]?.[method.toLowerCase()];
  if (!operation) throw new Error(`GitHub has no route ${route}`);
  const parameters = (operation.parameters ?? []).map((parameter) =>
    parameter.$ref ? description.components.parameters[parameter.$ref.split("/").at(-1)] : parameter,
  );
  const body = operation.requestBody?.content["application/json"].schema;
  // The description leaves objects open, which would let a misspelt field through.
  return {
    parameters: coercing.compile({
      type: "object",
      properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema.$ref ? {} : schema])),
      required: parameters.filter((parameter) => parameter.required).map(({ name }) => name),
      additionalProperties: false,
    }),
    body: ajv.compile(body ? { ...body, additionalProperties: false } : { type: "null" }),
  };
}

/** What is wrong with a request to a route such as `GET /user`; null if nothing is. */
export function violationOf(route: string, parameters: object, body: unknown) {
  if (!compiled.has(route)) compiled.set(route, compile(route));
  const valid = compiled.get(route);
  if (!valid.parameters({ ...parameters })) return `${route}: ${JSON.stringify(valid.parameters.errors)}`;
  return valid.body(body) ? null : `${route}: ${JSON.stringify(valid.body.errors)}`;
}

// The Result's types, spelled out from its schema so that the library's users need no zod.
import * as z from "zod";
import { resultSchema } from "../../src/model/result-schema.js";

type Schema = z.core.JSONSchema.JSONSchema;

const comment = ({ description }: Schema, indent = ""): string =>
  description ? `${indent}/** ${description} */\n` : "";

function fieldsOf({ properties = {}, required = [] }: Schema): [declaration: string, schema: Schema][] {
  return Object.entries(properties as Record<string, Schema>).map(([name, schema]) => [
    `${name}${required.includes(name) ? "" : "?"}: ${typeOf(schema)}`,
    schema,
  ]);
}

function typeOf(schema: Schema): string {
  if (schema.$ref) return schema.$ref.replace("#/$defs/", "");
  if (schema.anyOf) return schema.anyOf.map(typeOf).join(" | ");
  const values = schema.enum ?? ("const" in schema ? [schema.const] : null);
  if (values) return values.map((value) => JSON.stringify(value)).join(" | ");
  if (schema.type === "array") return `${typeOf(schema.items as Schema)}[]`;
  if (schema.type === "object")
    return `{ ${fieldsOf(schema)
      .map(([field]) => field)
      .join("; ")} }`;
  if (!schema.type) throw new Error(`No type is known for ${JSON.stringify(schema)}.`);
  return [schema.type].flat().join(" | ").replace("integer", "number");
}

function declare([name, schema]: [string, Schema]): string {
  if (schema.type !== "object") return `${comment(schema)}export type ${name} = ${typeOf(schema)};\n`;
  const fields = fieldsOf(schema).map(([field, own]) => `${comment(own, "  ")}  ${field};\n`);
  return `${comment(schema)}export interface ${name} {\n${fields.join("")}}\n`;
}

export function resultTypes(): string {
  const { $defs = {} } = z.toJSONSchema(z.array(resultSchema));
  return ["// Written by `npm run generate` from result-schema.ts.\n", ...Object.entries($defs).map(declare)].join(
    "\n",
  );
}

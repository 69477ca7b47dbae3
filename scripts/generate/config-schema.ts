// The JSON Schema of `.testwarden.yml`, for editors.
import * as z from "zod";
import { describeOption, keysOn, OPTIONS } from "../../src/options/schema.js";

export function configSchema(): string {
  const fields = keysOn("file").map((key) => {
    const { name, help } = describeOption(key);
    return [name, OPTIONS[key].schema.optional().describe(help)];
  });
  const schema = z.toJSONSchema(z.strictObject(Object.fromEntries(fields)).meta({ title: ".testwarden.yml" }), {
    io: "input",
    target: "draft-7",
    override: ({ jsonSchema }) => void delete jsonSchema.kind,
  });
  return `${JSON.stringify(schema, null, 2)}\n`;
}

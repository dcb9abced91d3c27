// What a form must offer for a value, read from the scenario's JSON Schema. So a new key needs no new form.

export interface Schema {
  $ref?: string;
  allOf?: Schema[];
  anyOf?: Schema[];
  title?: string;
  description?: string;
  type?: string | string[];
  enum?: (string | null)[];
  pattern?: string;
  examples?: (string | number)[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | false;
  items?: Schema;
  definitions?: Record<string, Schema>;
}

export interface Scalar {
  isFlag: boolean;
  /** With `isOpen`, they are only suggestions. */
  choices: string[];
  isOpen: boolean;
  example: string;
  /** The name of its definition, like "instant". */
  definition: string;
}

/** A map with fixed keys. */
export interface Fields {
  definition: string;
  title: string;
  keys: [string, Schema][];
  distribution?: string;
}

/** All the ways in which one value may be written. */
export interface Shape {
  description: string;
  scalar?: Scalar;
  fields: Fields[];
  /** A map whose keys are the user's names, and a list: the schema of what they hold. */
  named?: Schema;
  item?: Schema;
  /** An overlay may add to it with `add`. */
  takesAddition: boolean;
}

/** Keys that are for files and for the program's own use. Exports are dropped under Today. */
const HIDDEN_KEYS = ["<<", "format", "include", "time_unit", "tables", "amend_tables", "left_out", "advice", "from_cad"];
const EXAMPLES: Record<string, string> = { duration: "like 30min or 1.5h", instant: "like 2027-01-04 06:00", share: "like 85%" };

function resolved(reference: string, root: Schema): Schema {
  const [, section, name = ""] = reference.split("/");
  return (section === undefined ? root : section === "definitions" ? root.definitions?.[name] : root.properties?.[name]) ?? {};
}

function noteScalar(shape: Shape, schema: Schema, types: string[], definition: string): void {
  const scalar = shape.scalar ??= { isFlag: false, choices: [], isOpen: false, example: EXAMPLES[definition] ?? "", definition };
  scalar.choices.push(...schema.enum?.filter((word) => word !== null) ?? []);
  scalar.isFlag ||= types.includes("boolean") && !types.includes("number");
  // A pattern beside a list of words only allows other spellings of those.
  scalar.isOpen ||= types.includes("integer") || types.includes("number");
}

function gather(shape: Shape, schema: Schema, root: Schema, definition: string): void {
  shape.description ||= schema.description ?? "";
  if (schema.$ref) return gather(shape, resolved(schema.$ref, root), root, schema.$ref.split("/").at(-1) ?? "");
  const alternatives = schema.allOf ?? schema.anyOf;
  if (alternatives) return alternatives.forEach((one) => gather(shape, one, root, definition));
  const types = [schema.type ?? []].flat();
  if (definition === "addition") {
    shape.takesAddition = true;
  } else if (schema.properties) {
    const keys = Object.entries(schema.properties).filter(([key]) => !HIDDEN_KEYS.includes(key));
    const distribution = schema.properties.distribution?.anyOf?.[0]?.enum?.[0] ?? undefined;
    // One that takes further keys is an overlay, and may have all those of a scenario.
    if (schema.additionalProperties === undefined) keys.push(...shapeOf(root, root).fields.flatMap((one) => one.keys).filter(([key]) => !schema.properties?.[key]));
    shape.fields.push({ definition, title: schema.title?.replaceAll("`", "") ?? "", keys, distribution });
  } else if (types.includes("object")) {
    shape.named ??= schema.additionalProperties || {};
  } else if (types.includes("array")) {
    shape.item ??= schema.items ?? {};
  } else {
    noteScalar(shape, schema, types, definition);
    // An empty schema allows anything.
    if (types.length === 0 && !schema.enum) Object.assign(shape, { item: shape.item ?? {}, named: shape.named ?? {} });
  }
}

const shapes = new WeakMap<Schema, Shape>();

export function shapeOf(schema: Schema, root: Schema): Shape {
  let shape = shapes.get(schema);
  if (!shape) {
    shape = { description: "", fields: [], takesAddition: false };
    gather(shape, schema, root, "");
    shapes.set(schema, shape);
  }
  return shape;
}

/** The schema of a map's entry. */
export function schemaOfKey(shape: Shape, key: string): Schema {
  return shape.fields.flatMap((one) => one.keys).find(([name]) => name === key)?.[1] ?? shape.named ?? {};
}

export function schemaAt(root: Schema, path: string[]): Schema {
  return path.reduce((schema, key) => schemaOfKey(shapeOf(schema, root), key), root);
}

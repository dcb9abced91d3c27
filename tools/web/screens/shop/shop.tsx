// The screen Shop: everything that a scenario holds, in forms that are made from its schema.
import { useMemo } from "react";
import { API } from "../../api";
import { Card, Loaded, ShopState } from "../../parts/blocks";
import { ChangesCard } from "../../parts/changes";
import { Link, useAddress } from "../../state/address";
import { useAnswer } from "../../state/answers";
import { useShop } from "../../state/server";
import { DraftForm } from "./draft_form";
import { FieldsInput } from "./editor";
import { useScenario, type Scenario } from "./saving";
import { schemaAt, shapeOf, type Schema } from "./schema";
import { sectionsOf, type Section } from "./sections";
import { Things } from "./things";
import { entriesOf, valueAt } from "./values";

function Settings({ scenario, schema, section, path, keys }: { scenario: Scenario; schema: Schema; section: Section } & NonNullable<Section["settings"]>) {
  const fields = shapeOf(schemaAt(schema, path), schema).fields[0];
  if (!fields) return null;
  return (
    <Card id="settings" title={section.things ? `${section.title} as a whole` : section.title} aside={!section.things && section.hint}>
      <DraftForm scenario={scenario} schema={schema} draftKey={section.key} path={path} only={keys}>
        {(value, onChange) => <FieldsInput value={value} onChange={onChange} path={path} fields={fields} only={keys} />}
      </DraftForm>
    </Card>
  );
}

function Sections({ scenario, schema }: { scenario: Scenario; schema: Schema }) {
  const shop = useShop();
  const sections = useMemo(() => sectionsOf(schema), [schema]);
  const key = useAddress().query.get("section");
  const section = sections.find((one) => one.key === key) ?? sections[0];
  if (!section) return null;
  return (
    <div id="shop" data-revision={scenario.revision}>
      <nav aria-label="Parts of the shop">
        {sections.map((one) => (
          <Link key={one.key} screen="shop" query={{ section: one.key }} aria-current={one === section ? "page" : undefined}>
            {one.title} {one.things && <small>{entriesOf(valueAt(scenario.root, one.things)).length.toLocaleString("en")}</small>}
          </Link>
        ))}
        {shop.is_sound && <a id="download" className="button" href={`${API}scenario.yaml`}>Download as YAML</a>}
      </nav>
      <div key={section.key}>
        {section.things && <Things scenario={scenario} schema={schema} section={section} path={section.things} />}
        {section.settings && <Settings scenario={scenario} schema={schema} section={section} {...section.settings} />}
        <ChangesCard shop={shop} />
      </div>
    </div>
  );
}

function Editable() {
  const schema = useAnswer<Schema>("schema");
  const scenario = useScenario();
  return <Loaded answer={schema}>{(root) => <Loaded answer={scenario}>{(value) => <Sections scenario={value} schema={root} />}</Loaded>}</Loaded>;
}

export function ShopScreen() {
  const shop = useShop();
  return <>{!shop.is_sound && <ShopState shop={shop} />}{!shop.is_new && <Editable />}</>;
}

import * as v from "valibot";
import { type Advice, body, checked, part, post, type Route } from "../../mod.ts";
import {
  echo,
  echoChecked,
  echoFile,
  echoPerson,
  MaybeInt,
  MaybeText,
  Multimap,
  Person,
  ValidPerson,
} from "./shapes.ts";

const advice: Advice = {
  afterRead: (value) =>
    v.is(v.looseObject({ name: v.string() }), value) ? { ...value, name: value.name.trim() } : value,
  emptyBody: () => ({ name: "Nobody", age: 0 }),
  beforeWrite(data, { headers }, { type }) {
    headers.set("x-advised", "yes");
    return { data, as: type };
  },
};

export const bodyRoutes: Route[] = [
  post("/body/person", { args: { body: body(Person) } }, ({ body }) => ({ body: echoPerson(body) })),
  post("/body/optional", { args: { body: body(v.nullish(Person)) } }, ({ body }) => ({ body: echoPerson(body) })),
  post("/body/valid", { args: { body: body(ValidPerson) } }, ({ body }) => ({ body: echoPerson(body) })),
  post("/body/valid-checked", { args: { body: checked(body(ValidPerson)) } }, ({ body }) => {
    const { errors, value } = echoChecked(body);
    return { errors, body: echoPerson(value) };
  }),
  post("/body/text", { args: { body: body() } }, echo),
  post("/body/bytes", { args: { bytes: body(v.instance(Uint8Array)) } }, ({ bytes }) => ({
    base64: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")),
  })),
  post("/body/form", { args: { body: body(Multimap) }, consumes: "application/x-www-form-urlencoded" }, echo),

  post("/part/one", { args: { meta: part(ValidPerson), file: part(v.file()) } }, async ({ meta, file }) => ({
    meta: echoPerson(meta),
    file: await echoFile(file),
  })),
  post("/part/many", { args: { files: part(v.array(v.file())) } }, async ({ files }) => ({
    files: await Promise.all(files.map(echoFile)),
  })),
  post(
    "/part/optional",
    { args: { file: part(v.optional(v.file())), note: part(MaybeText), count: MaybeInt } },
    async (args) => echo({ ...args, file: await echoFile(args.file) }),
  ),

  post("/advice", { args: { person: body(ValidPerson) }, advice: [advice] }, ({ person }) => echoPerson(person)),
];

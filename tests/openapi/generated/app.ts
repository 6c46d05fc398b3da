// An app for generated clients to call. Most routes answer with what they bound, so a value that got lost shows.
import * as v from "valibot";
import * as z from "zod";
import {
  body,
  createApp,
  del,
  form,
  get,
  header,
  HttpError,
  param,
  part,
  patch,
  path,
  post,
  put,
  query,
  type Schema,
  serverEvent,
} from "handspring";
import { csv } from "handspring/csv";
import { xml } from "handspring/xml";

const Id = v.pipe(v.number(), v.integer());
const Range = v.object({ min: v.number(), max: v.optional(v.number()) });
const Sort = v.object({ by: v.string(), down: v.optional(v.boolean()) });
const Address = v.object({ street: v.string(), zip: v.string() });
const Line = v.object({ sku: v.string(), count: Id });
const Pet = v.object({ id: Id, name: v.string(), born: v.date(), owner: v.nullable(v.string()) });
const Card = v.object({ kind: v.literal("card"), last4: v.string() });
const Transfer = v.object({ kind: v.literal("transfer"), iban: v.string(), on: v.date() });
const Payment = v.variant("kind", [Card, Transfer]);
const Tree: v.GenericSchema = v.object({ name: v.string(), kids: v.optional(v.array(v.lazy(() => Tree))) });
const Upload = v.object({ name: v.string(), text: v.string() });
const Tick = v.object({ n: Id, at: v.date() });

const Paging = v.object({ page: v.optional(Id, 1), q: v.optional(v.string()), on: v.optional(v.boolean()) });
const Filter = v.object({
  filter: v.object({ name: v.string(), price: Range, tags: v.optional(v.array(v.string())) }),
});
const Login = v.object({ user: v.string(), age: Id, stay: v.boolean(), roles: v.array(v.string()) });
const Order = v.object({ home: Address, lines: v.array(Line) });
const Exotic = v.object({ big: v.bigint(), tags: v.set(v.string()), prices: v.map(v.string(), v.number()) });
const Shape = z.discriminatedUnion("is", [
  z.object({ is: z.literal("dot") }),
  z.object({ is: z.literal("box"), size: z.tuple([z.number(), z.number()]) }),
]);

const PET = { id: 1, name: "Rex", born: new Date(0), owner: null };
const Texts = v.record(v.string(), v.string());

async function read(file: File) {
  return { name: file.name, text: await file.text() };
}

async function* ticks() {
  for (const n of [1, 2]) yield { n, at: new Date(0) };
}

function echo({ value }: { value: unknown }) {
  return value;
}

/** A route that binds one schema from one source, and gives it back. */
function mirror(operationId: string, source: (schema: Schema) => ReturnType<typeof body<Schema>>, returns: Schema) {
  const route = source === query ? get : post;
  return route(`/${operationId}`, { operationId, args: { value: source(returns) }, returns }, echo);
}

export const about = { title: "Shop", version: "1", schemas: { Pet, Card, Transfer, Payment, Tree, Address } };

export default createApp({
  routes: [
    get("/pets/:id", {
      operationId: "findPet",
      args: { id: path(Id) },
      returns: Pet,
      responses: { 404: { description: "There is no such pet" } },
    }, ({ id }) => {
      if (id !== PET.id) throw new HttpError(404, "There is no such pet");
      return PET;
    }),
    post(
      "/pets",
      { operationId: "addPet", args: { value: body(Pet) }, returns: Pet, status: 201 },
      ({ value }) => value,
    ),
    patch("/pets/:id", {
      operationId: "editPet",
      args: { edit: body(v.partial(Pet)) },
      returns: Pet,
    }, ({ edit }) => ({ ...PET, ...edit })),
    del("/pets/:id", { operationId: "removePet", args: { id: path(Id) }, status: 204 }, () => {}),
    get("/days/:day/:ids", {
      operationId: "pathValues",
      args: { day: path(v.date()), ids: path(v.array(Id), { split: "," }) },
      returns: v.object({ day: v.date(), ids: v.array(Id) }),
    }, (values) => values),
    get("/headers", {
      operationId: "headerValues",
      args: { n: header(Id, { name: "x-count" }), tags: header(v.array(v.string()), { name: "x-tags" }) },
      returns: v.object({ n: Id, tags: v.array(v.string()) }),
    }, (values) => values),

    mirror("queryFlat", query, Paging),
    mirror("queryList", query, v.object({ ids: v.array(Id), since: v.date() })),
    mirror("queryObject", query, v.object({ price: Range })),
    mirror("queryDeep", query, Filter),
    mirror("queryRows", query, v.object({ sort: v.array(Sort) })),
    mirror("queryRecord", query, Texts),
    mirror("queryLabels", query, v.object({ labels: Texts })),
    mirror("queryUnion", query, Payment),
    get("/split", {
      operationId: "querySplit",
      args: { ids: query(v.array(Id), { split: "," }), tags: query(v.array(v.string()), { split: "|" }) },
      returns: v.object({ ids: v.array(Id), tags: v.array(v.string()) }),
    }, (values) => values),

    mirror("jsonUnion", body, Payment),
    mirror("jsonShape", body, Shape),
    mirror("jsonTree", body, Tree),
    mirror("jsonExotic", body, Exotic),
    mirror("jsonBytes", body, v.object({ icon: v.instance(Uint8Array) })),
    mirror("jsonList", body, v.array(Line)),
    post("/xml", { operationId: "jsonOrXml", args: { value: body(Order) }, returns: Order, converters: [xml()] }, (
      { value },
    ) => value),

    mirror("formFlat", form, Login),
    mirror("formNested", form, Order),
    mirror("formUnion", form, Payment),
    mirror("formParam", param, Address),

    post("/photo", {
      operationId: "uploadOne",
      args: { sent: form(v.object({ title: v.string(), photo: v.optional(v.file()) })) },
      returns: v.object({ title: v.string(), photo: v.optional(Upload) }),
    }, async ({ sent: { title, photo } }) => ({ title, photo: photo && await read(photo) })),
    post("/photos", {
      operationId: "uploadMany",
      args: { sent: form(v.object({ title: v.string(), photos: v.array(v.file()) })) },
      returns: v.array(Upload),
    }, ({ sent }) => Promise.all(sent.photos.map(read))),
    post("/claims", {
      operationId: "uploadNested",
      args: { sent: form(v.object({ ...Order.entries, proof: v.object({ note: v.string(), scan: v.file() }) })) },
      returns: v.object({ ...Order.entries, note: v.string(), scan: Upload }),
    }, async ({ sent: { proof, ...order } }) => ({ ...order, note: proof.note, scan: await read(proof.scan) })),
    post("/parts", {
      operationId: "uploadParts",
      args: { home: part(Address), lines: part(v.array(Line)), file: part(v.file()) },
      returns: v.object({ ...Order.entries, file: Upload }),
    }, async ({ file, ...order }) => ({ ...order, file: await read(file) })),
    put("/bytes", {
      operationId: "uploadBytes",
      args: { bytes: body(v.instance(Uint8Array)) },
      returns: v.object({ size: Id }),
    }, ({ bytes }) => ({ size: bytes.length })),
    post("/notes", {
      operationId: "sendText",
      args: { text: body(v.string()) },
      returns: v.object({ text: v.string() }),
    }, (values) => values),

    get("/motto", { operationId: "readText", returns: v.string() }, () => "Sit"),
    get("/manual", { operationId: "download", returns: v.blob() }, () => {
      return new Blob(["%PDF"], { type: "application/pdf" });
    }),
    get("/maybe", { operationId: "readNothing", returns: v.optional(Pet) }, () => undefined),
    get("/undeclared", { operationId: "readAnything" }, () => ({ any: "thing" })),
    get("/report", { operationId: "readRows", returns: v.array(Line), converters: [csv()] }, () => [
      { sku: "a", count: 1 },
    ]),
    get("/ticks", { operationId: "readStream", returns: Tick }, ticks),
    get("/events", { operationId: "readEvents", produces: "text/event-stream", returns: Tick }, async function* () {
      for await (const tick of ticks()) yield serverEvent(tick, { event: "tick", id: tick.n });
    }),
  ],
});

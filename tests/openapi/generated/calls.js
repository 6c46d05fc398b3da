// Calls of app.ts, by the names in its document. `gives` is the answer's data, and by default what was sent.
const EPOCH = "1970-01-01T00:00:00.000Z";
const pet = { id: 1, name: "Rex", born: EPOCH, owner: null };
const home = { street: "Mill Lane 1 & 2", zip: "007" };
const lines = [{ sku: "a", count: 1 }, { sku: "042", count: 2 }];
const transfer = { kind: "transfer", iban: "DE02", on: EPOCH };
const sort = [{ by: "name", down: true }, { by: "age" }];
const ticks = [{ n: 1, at: EPOCH }, { n: 2, at: EPOCH }];
const upload = (name) => ({ name, text: `in ${name}` });
const file = (name) => new File([upload(name).text], name, { type: "text/plain" });

export const calls = [
  { id: "findPet", path: { id: 1 }, gives: pet },
  {
    id: "findPet",
    path: { id: 2 },
    gives: { title: "Not Found", status: 404, detail: "There is no such pet" },
  },
  { id: "addPet", body: pet },
  { id: "editPet", path: { id: "1" }, body: { owner: "Ada" }, gives: { ...pet, owner: "Ada" } },
  { id: "removePet", path: { id: 1 }, read: "status", gives: 204 },
  { id: "pathValues", path: { day: EPOCH, ids: [1, 2] } },
  { id: "headerValues", headers: { "x-count": 2, "x-tags": ["a", "b"] }, gives: { n: 2, tags: ["a", "b"] } },

  { id: "queryFlat", query: { q: "a&b c+", on: false }, gives: { page: 1, q: "a&b c+", on: false } },
  { id: "queryList", query: { ids: [1, 2], since: EPOCH } },
  { id: "queryObject", query: { price: { min: 1, max: 2.5 } } },
  {
    id: "queryDeep",
    query: { "filter.name": "x", "filter.price": { min: 1 }, "filter.tags": ["a", "b"] },
    gives: { filter: { name: "x", price: { min: 1 }, tags: ["a", "b"] } },
  },
  { id: "queryRows", query: { sort: JSON.stringify(sort) }, gives: { sort } },
  { id: "queryRecord", query: { value: { a: "1", b: "2" } }, gives: { a: "1", b: "2" } },
  { id: "queryLabels", query: { labels: { a: "1", b: "2" } } },
  { id: "queryUnion", query: transfer },
  { id: "querySplit", query: { ids: [1, 2], tags: ["a", "b"] } },

  { id: "jsonUnion", body: transfer },
  { id: "jsonShape", body: { is: "box", size: [1, 2] } },
  { id: "jsonTree", body: { name: "a", kids: [{ name: "b", kids: [] }] } },
  { id: "jsonExotic", body: { big: "9007199254740993", tags: ["a"], prices: { a: 1 } } },
  { id: "jsonBytes", body: { icon: "AQI=" } },
  { id: "jsonList", body: lines },
  { id: "jsonOrXml", body: { home, lines } },

  { id: "formFlat", body: { user: "a b&c", age: 30, stay: true, roles: ["x", "y"] } },
  { id: "formNested", body: { home, lines } },
  { id: "formUnion", body: transfer },
  { id: "formParam", body: home },

  { id: "uploadOne", body: { title: "t", photo: file("a.txt") }, gives: { title: "t", photo: upload("a.txt") } },
  {
    id: "uploadMany",
    body: { title: "t", photos: [file("a.txt"), file("b.txt")] },
    gives: [upload("a.txt"), upload("b.txt")],
  },
  {
    id: "uploadNested",
    body: { home, lines, "proof.note": "n", "proof.scan": file("a.txt") },
    gives: { home, lines, note: "n", scan: upload("a.txt") },
  },
  { id: "uploadParts", body: { home, lines, file: file("a.txt") }, gives: { home, lines, file: upload("a.txt") } },
  { id: "uploadBytes", body: file("a.txt"), gives: { size: 8 } },
  { id: "sendText", body: "Hello", gives: { text: "Hello" } },

  { id: "readText", read: "text", gives: "Sit" },
  { id: "download", read: "blob", gives: "%PDF" },
  { id: "readNothing", read: "status", gives: 204 },
  { id: "readAnything", gives: { any: "thing" } },
  { id: "readRows", gives: [lines[0]] },
  { id: "readStream", read: "stream", gives: ticks },
  { id: "readEvents", read: "events", gives: ticks },
].map((call) => ({ gives: call.body ?? call.query ?? call.path, read: "json", ...call }));

import * as v from "valibot";
import {
  attribute,
  type Conversion,
  cookie,
  get,
  header,
  type Interceptor,
  matrix,
  param,
  path,
  type Route,
  route,
} from "../../mod.ts";
import { Color, commas, echo, echoDay, Int, Long, MaybeInt, MaybeText, Multimap, Texts } from "./shapes.ts";

const BOTH = ["GET", "POST"];
const MaybeTexts = v.optional(v.array(v.string()));

const dayFirst: Conversion = {
  type: "date",
  expected: "a date as DD/MM/YYYY",
  parse(text) {
    const [, day, month, year] = /^(\d\d)\/(\d\d)\/(\d{4})$/.exec(text.trim()) ?? [];
    const date = new Date(`${year}-${month}-${day}`);
    return date.getUTCDate() === Number(day) ? date : undefined;
  },
};

const copyHeaders: Interceptor = {
  before({ request, attributes }) {
    for (const name of ["tenant", "limit"]) {
      const value = request.headers.get(`x-${name}`);
      if (value !== null) attributes.set(name, value);
    }
  },
};

export const namedRoutes: Route[] = [
  route(BOTH, "/param/string", { args: { v: v.string() } }, echo),
  get("/param/int", { args: { v: Int } }, echo),
  get("/param/optional", { args: { v: MaybeText, n: MaybeInt } }, echo),
  get("/param/default", {
    args: {
      v: v.optional(v.string(), "fallback"),
      n: v.optional(Int, 7),
      ns: param(v.optional(v.array(Int), [1, 2]), commas),
    },
  }, echo),
  get("/param/types", {
    args: {
      big: v.optional(Long),
      ratio: v.optional(v.number()),
      flag: v.optional(v.boolean()),
      color: v.optional(Color),
      day: v.optional(v.date()),
      at: v.optional(v.date()),
    },
  }, (args) => echo({ ...args, day: echoDay(args.day), at: args.at?.toISOString().replace(".000Z", "Z") })),
  get("/param/custom-date", { args: { v: v.date() }, conversions: [dayFirst] }, ({ v }) => ({ v: echoDay(v) })),
  route(
    BOTH,
    "/param/list",
    { args: { n: param(v.optional(v.array(Int)), commas), s: param(MaybeTexts, commas) } },
    echo,
  ),
  route(BOTH, "/param/map", { args: { first: Texts, all: Multimap } }, echo),

  get("/path/string/:v", { args: { v: path() } }, echo),
  get("/path/int/:v", { args: { v: path(Int) } }, echo),
  get("/path/map/:a/and/:b", { args: { all: path(Texts) } }, echo),

  get("/matrix/one/:car", {
    args: { car: path(), color: matrix(), year: matrix(v.optional(Int, 2000)), tags: matrix(MaybeTexts) },
  }, echo),
  get("/matrix/two/:owner/pets/:pet", {
    args: {
      ownerQ: matrix(MaybeInt, { name: "q", of: "owner" }),
      petQ: matrix(MaybeInt, { name: "q", of: "pet" }),
      r: matrix(MaybeText),
      all: matrix(Multimap),
      ofPet: matrix(Multimap, { of: "pet" }),
    },
  }, echo),

  get("/header", {
    args: {
      name: header(v.string(), { name: "X-Name" }),
      count: header(MaybeInt, { name: "X-Count" }),
      tags: header(MaybeTexts, { name: "X-Tags" }),
      mode: header(v.optional(v.string(), "standard"), { name: "X-Mode" }),
    },
  }, echo),
  get("/cookie", { args: { token: cookie(), visits: cookie(v.optional(Int, 0)) } }, echo),
  get("/attribute", { args: { tenant: attribute(), limit: attribute(MaybeInt) }, interceptors: [copyHeaders] }, echo),
];

// Advice wraps every JSON result as { data, meta }, and unwraps each body. Handlers and schemas know nothing of it.
import * as v from "valibot";
import { type Advice, body, createApp, get, HttpError, post } from "handspring";
import { csv } from "handspring/csv";

const envelope: Advice = {
  afterRead(sent) {
    if (!v.is(v.object({ data: v.unknown() }), sent)) throw new HttpError(400, 'Send the body as { "data": ... }');
    return sent.data;
  },
  beforeWrite(data, { url }, { type, status }) {
    // A spreadsheet wants its rows bare.
    if (type === "text/csv") return;
    return { data, meta: { status, path: url.pathname, count: Array.isArray(data) ? data.length : undefined } };
  },
};

const Meta = v.object({ status: v.number(), path: v.string(), count: v.optional(v.number()) });
const Team = v.object({ name: v.string() });
const teams = [{ name: "Rovers", budget: 900 }];

export default createApp({
  advice: [envelope],
  // The same in schemas, for an OpenAPI document.
  envelope: {
    body: (data: v.GenericSchema) => v.object({ data }),
    result: (data: v.GenericSchema, type) => type === "text/csv" ? data : v.object({ data, meta: Meta }),
  },
  converters: [csv()],
  routes: [
    get("/teams", { returns: v.array(Team) }, () => teams),
    post("/teams", { args: { team: body(Team) }, returns: Team, status: 201 }, ({ team }) => {
      teams.push({ ...team, budget: 0 });
      return team;
    }),
    get("/motto", () => "Play on"),
  ],
});

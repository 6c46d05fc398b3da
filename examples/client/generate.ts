// Writes the players' API as types: npx tsx examples/client/generate.ts > examples/client/api.d.ts
// From a running server, `npx openapi-typescript http://127.0.0.1:8000/openapi.json` gives the same.
import openapiTS, { astToString } from "openapi-typescript";
import { openapi } from "handspring/openapi";
import app, { about } from "../players/app.ts";

console.log(astToString(await openapiTS(JSON.stringify(openapi(app, about)))));

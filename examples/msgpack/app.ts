// The same handlers speak JSON and MessagePack.
import * as v from "valibot";
import { body, createApp, get, post } from "handspring";
import { msgpack } from "./msgpack.ts";

const Reading = v.object({ sensor: v.string(), at: v.date(), celsius: v.number() });
const readings: v.InferOutput<typeof Reading>[] = [];

export default createApp({
  converters: [msgpack],
  routes: [
    post("/readings", { args: { reading: body(Reading) }, returns: Reading, status: 201 }, ({ reading }) => {
      readings.push(reading);
      return reading;
    }),
    get("/readings", { returns: v.array(Reading) }, async function* () {
      yield* readings;
    }),
  ],
});

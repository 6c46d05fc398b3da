// An API under a prefix, behind Hono's middleware.
import { Hono } from "hono";
import { bearerAuth } from "hono/bearer-auth";
import { cors } from "hono/cors";
import { requestId } from "hono/request-id";
import * as v from "valibot";
import { attribute, body, createApp, get, HttpError, path, post, redirect } from "handspring";
import { toHono } from "handspring/hono";

const Note = v.object({ text: v.pipe(v.string(), v.minLength(1)) });
const notes: string[] = [];

export const api = createApp({
  routes: [
    post("/notes", { args: { note: body(Note) } }, ({ note }) => {
      return redirect("/notes/:id", { params: { id: notes.push(note.text) } });
    }),
    get("/notes/:id", { args: { id: path(v.number()), requestId: attribute() } }, ({ id, requestId }) => {
      const text = notes[id - 1];
      if (text === undefined) throw new HttpError(404, `There is no note ${id}`);
      return { id, text, requestId };
    }),
  ],
});

export default new Hono()
  .use("/api/*", cors(), requestId(), bearerAuth({ token: "demo" }))
  .route("/api", toHono(api))
  .get("/", (c) => c.text("The API is under /api"));

// One entry for all of the example's tests, so that they share one Postgres.
import { after } from "node:test";
import { closeDatabase } from "./support.js";
import "./users.js";
import "./articles.js";
import "./transactions.js";
import "./serving.js";

after(closeDatabase);

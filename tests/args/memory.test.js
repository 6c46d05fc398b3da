import assert from "node:assert/strict";
import { execute, findProgram, systemTest } from "../servers.js";
import { runtime } from "../support.js";

// Only Node's own run can be sure of tsx.
if (runtime === "node") {
  systemTest("the densest bodies within the limits are read in 256 MB of heap", ["node"], async () => {
    const flags = ["--max-old-space-size=256", "--import", "tsx"];
    const { output } = await execute(findProgram("node"), [...flags, "tests/fixtures/large_bodies.js"]);
    assert.equal(output, "204\n204\n413\n204\n");
  });
}

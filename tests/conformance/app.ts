// The application that `cases.json` was recorded from, on the public API alone.
import { createApp, onError, reply } from "../../mod.ts";
import { xml } from "../../src/formats/xml/mod.ts";
import { sessions } from "../../src/session/mod.ts";
import { bindingRoutes } from "./binding.ts";
import { bodyRoutes } from "./bodies.ts";
import { flowRoutes } from "./flow.ts";
import { mappingRoutes } from "./mapping.ts";
import { namedRoutes } from "./named.ts";
import { resultRoutes } from "./results.ts";
import { sessionRoutes } from "./session.ts";
import { PaymentError, QuotaError } from "./shapes.ts";

export default createApp({
  use: [sessions({ secret: "only for the recorded cases, and no secret at all" })],
  converters: [xml({ root: "person" })],
  limits: { index: 255 },
  errors: [
    onError(PaymentError, () => reply(undefined, { status: 402 })),
    onError(QuotaError, () => reply(undefined, { status: 429 })),
  ],
  // Several routes fail on purpose.
  report() {},
  routes: [
    ...namedRoutes,
    ...bindingRoutes,
    ...bodyRoutes,
    ...resultRoutes,
    ...mappingRoutes,
    ...sessionRoutes,
    ...flowRoutes,
  ],
});

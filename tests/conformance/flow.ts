// Error handlers and interceptors.
import * as v from "valibot";
import {
  ArgumentError,
  derive,
  get,
  group,
  type Interceptor,
  interceptor,
  onError,
  path,
  reply,
  type Route,
} from "../../mod.ts";
import { BrokenError, errorOf, MaybeInt, MaybeText, QuotaError, ShopError, SoftError, StockError } from "./shapes.ts";

const traces = new Map<string | undefined, string[]>();

const trace = derive({ key: MaybeText }, ({ key }) => (entry: string): void => {
  traces.set(key, [...traces.get(key) ?? [], entry]);
});

function tracer(name: string, exclude?: string[]): Interceptor {
  const step = (step: string, args: { trace: (entry: string) => void; throw?: string }, suffix = ""): void => {
    args.trace(`${name}.${step}${suffix}`);
    if (args.throw === `${name}.${step}`) throw new Error(args.throw);
  };
  return interceptor({
    exclude,
    args: { trace, throw: MaybeText, refuse: MaybeText },
    before(_, args) {
      step("pre", args);
      if (args.refuse === name) return reply(undefined, { status: 403 });
    },
    after: (_, __, args) => step("post", args),
    complete: (_, { error, handled }, args) => step("after", args, error && !handled ? "(error)" : ""),
  });
}

function chained(pattern: string): Route {
  return get(pattern, { args: { trace, fail: MaybeText, n: MaybeInt } }, ({ trace, fail }) => {
    trace("handler");
    if (fail !== undefined) throw errorOf(fail);
    return { ok: true };
  });
}

export const flowRoutes: Route[] = [
  get("/error/:kind", {
    args: { kind: path(), n: MaybeInt },
    errors: [
      onError(ShopError, () => reply(undefined, { status: 409 })),
      onError(StockError, () => reply(undefined, { status: 422 })),
      onError(SoftError, () => reply({ name: "Fallback", age: 0 }, { status: 200 })),
      onError(BrokenError, () => {
        throw new QuotaError();
      }),
      onError(ArgumentError, ({ issues }) => reply({ mismatch: issues[0]?.name }, { status: 200 })),
    ],
  }, ({ kind }) => {
    throw errorOf(kind);
  }),

  group("/chain", { interceptors: [tracer("A"), tracer("B", ["/chain/open"]), tracer("C")] }, [
    chained("/run"),
    chained("/open"),
  ]),
  get("/trace", { args: { key: v.string() } }, ({ key }) => {
    const trace = traces.get(key) ?? [];
    traces.delete(key);
    return { trace };
  }),
];

import * as v from "valibot";
import { checked, derive, get, group, model, param, type Route, route } from "../../mod.ts";
import { commas, echo, echoChecked, echoOrder, echoPerson, Order, Person, ValidPerson } from "./shapes.ts";

const order = param(Order, commas);
const constant = <T>(value: T) => derive({}, () => value);

export const bindingRoutes: Route[] = [
  route(["GET", "POST"], "/bind/plain", { args: { order } }, ({ order }) => echoOrder(order)),
  route(["GET", "POST"], "/bind/path/:name/:age", { args: { order } }, ({ order }) => echoOrder(order)),
  get("/bind/checked", { args: { order: checked(order) } }, ({ order }) => {
    const { errors, value: { name, age, items } } = echoChecked(order);
    return echo({ errors, name, age, itemCount: Array.isArray(items) ? items.length : 0 });
  }),
  get("/bind/allowed", { args: { order: v.pick(Order, ["name", "address"]) } }, ({ order }) => echoOrder(order)),
  get("/bind/valid", { args: { person: ValidPerson } }, ({ person }) => echoPerson(person)),
  get("/bind/valid-checked", { args: { person: checked(ValidPerson) } }, ({ person }) => {
    const { errors, value } = echoChecked(person);
    return { errors, value: echoPerson(value) };
  }),

  group("", { model: { source: constant("advice") } }, [
    group("/model", {
      model: {
        source: constant("controller"),
        shout: derive({ word: model(v.string()) }, ({ word }) => word.toUpperCase()),
        word: param(v.string(), { name: "say" }),
        person: constant({ name: "Preset", age: 30 }),
        locked: constant({ name: "Locked", age: 40 }),
      },
    }, [
      get("/", {
        args: {
          source: model(),
          word: model(),
          shout: model(),
          person: param(Person, { into: model() }),
          locked: model(Person),
        },
      }, (args) => ({ ...args, person: echoPerson(args.person) })),
    ]),
  ]),
];

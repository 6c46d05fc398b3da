// What every app's handlers share, so that only the frameworks differ.
export const OTHER_ROUTES = 200;

/** Half literal, half with a variable. */
export function otherPaths(count = OTHER_ROUTES) {
  return Array.from({ length: count }, (_, index) => index % 2 ? `/area${index}/items/:id` : `/area${index}/items`);
}

export function total(order) {
  let sum = 0;
  for (const line of order.lines) sum += line.quantity * line.price;
  return { customer: order.customer, total: sum };
}

export function storedRows() {
  return Array.from({ length: 100 }, (_, id) => ({ id, name: `Player ${id}`, active: id % 3 > 0, secret: "hash" }));
}

export function storedMembers() {
  return storedRows().map((row) => ({ ...row, joined: new Date(Date.UTC(2020, 0, 1 + row.id, 9, 30)) }));
}

export const TOKEN = "c2lnbmVkLWlu";

const users = new Map([[TOKEN, { id: 1, team: "blue" }]]);
const teams = new Map([["blue", storedMembers()]]);

/** Stands for a database that answers at once. */
export const database = {
  userFor: (token) => Promise.resolve(users.get(token)),
  membersOf: (user) => Promise.resolve(teams.get(user.team)),
};

/** For the peers that have nothing built in for it. */
export function tokenIn(authorization) {
  return authorization?.startsWith("Bearer ") ? authorization.slice("Bearer ".length) : undefined;
}

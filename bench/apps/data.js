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

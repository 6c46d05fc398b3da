// No routing and no validation: it takes the body off the wire and writes a small JSON answer.
export function createFull() {
  const answer = () => new Response(JSON.stringify({ ok: true }), { headers: { "content-type": "application/json" } });
  return (request) => request.method === "GET" ? answer() : request.arrayBuffer().then(answer);
}

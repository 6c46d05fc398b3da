// Makes of a request that a document allows the wrong ones that clients send.

// Past the default limits.
const HUGE = new Uint8Array(2 ** 20 + 1).fill(32);
const PAST_FIELDS = 10_001;

const withHeader = (name, value) => ({ headers }) => ({ headers: { ...headers, [name]: value } });
const withVariable = (text) => ({ url, template }) =>
  template.endsWith("}") && { url: url.replace(/[^/]*\?/, `${text}?`) };
const withBody = (body) => (request) => request.body && { body };

const SPOILERS = [
  ({ url }) => ({ url: url.replace(/\?.*/, "") }),
  ({ url }) => ({ url: url.replace(/=[^&]*/g, "=x") }),
  ({ url }) => ({ url: url + "&a".repeat(PAST_FIELDS) }),
  withVariable("x"),
  withVariable("%E0"),
  ({ headers: { authorization: _, ...headers } }) => ({ headers }),
  ({ headers }) => ({ headers: Object.entries(headers).map(([name, it]) => [name, /^x-/.test(name) ? "x" : it]) }),
  withHeader("authorization", "Bearer two words"),
  withHeader("accept", "image/x-none"),
  withHeader("content-type", "image/x-none"),
  withHeader("content-encoding", "none"),
  withHeader("if-match", '"other"'),
  withHeader("range", "bytes=99999999-"),
  withHeader("sec-fetch-site", "cross-site"),
  withBody("{"),
  withBody("{}"),
  withBody(HUGE),
];

/** `template` is the request's path in the document. */
export async function spoiled(request, template) {
  const { url, method } = request;
  const headers = Object.fromEntries(request.headers);
  const body = request.body ? await request.arrayBuffer() : undefined;
  const sent = { url, method, headers, body, template };
  const changes = SPOILERS.map((spoil) => spoil(sent)).filter(Boolean);
  return changes.map((change) => new Request(change.url ?? url, { ...sent, ...change }));
}

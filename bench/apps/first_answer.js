// Prints the milliseconds that the named app takes to be imported, be built and give its first answer.
const request = new Request("http://localhost/users/42?tags=red&active=true", { headers: { "x-tenant": "acme" } });
// The runtime loads its own fetch classes on first use, which is no app's cost.
await new Response("").text();

const name = (globalThis.Deno?.args ?? globalThis.process.argv).at(-1);
const start = performance.now();
const { create } = await import(`./${name}.js`);
const { id } = await (await create()(request)).json();
if (id !== 42) throw new Error(`${name} gave a wrong answer`);
console.log(`${performance.now() - start}`);

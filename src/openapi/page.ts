// The page on which to try the API. It is Swagger UI, whose two files come from wherever `assets` says.

const PUBLIC_ASSETS = "https://cdn.jsdelivr.net/npm/swagger-ui-dist@5.36.0";

/** Of that version's files. The page holds users' tokens, so it runs nothing else from another's host. */
const DIGESTS = {
  "swagger-ui.css": "sha384-z/AtSaOHGn5MJ5auAHXUypohywlIWLBZo1jeGmhdpVIbCnFhxAH92cwdV41oyINc",
  "swagger-ui-bundle.js": "sha384-fUpRgC19yPykTqzdrUbdAg8NTiu16NEKf9U12J+IJWCg8/1mEI8f2+PEIz60Wyd+",
};

// Swagger UI shows an input for an Authorization parameter and never sends it. "Authorize" is what does.
const START = `
const page = document.getElementById("page");
const url = new URL(page.dataset.url, location).href;
fetch(url).then(async (response) => {
  if (!response.ok) throw new Error(url + " answered " + response.status);
  const spec = await response.json();
  for (const operation of Object.values(spec.paths).flatMap(Object.values)) {
    operation.parameters &&= operation.parameters.filter((it) => !/^header authorization$/i.test(it.in + " " + it.name));
  }
  if (!window.SwaggerUIBundle) throw new Error("Swagger UI did not load. Set assets to where its files are served");
  SwaggerUIBundle({ domNode: page, url, spec, deepLinking: true, tryItOutEnabled: true, validatorUrl: null });
}).catch((error) => page.textContent = error.message);
`;

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);
}

export function renderPage(title: string, url: string, assets: string | undefined): string {
  const address = (file: keyof typeof DIGESTS): string =>
    assets === undefined
      ? `"${PUBLIC_ASSETS}/${file}" integrity="${DIGESTS[file]}" crossorigin="anonymous"`
      : `"${escape(assets.replace(/\/$/, ""))}/${file}"`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(title)}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href=${address("swagger-ui.css")}>
<div id="page" data-url="${escape(url)}"></div>
<script src=${address("swagger-ui-bundle.js")}></script>
<script>${START}</script>
</html>
`;
}

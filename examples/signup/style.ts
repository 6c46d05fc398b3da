export const STYLE = `
:root { --ink: #17251f; --soft: #55665e; --line: #c5d0ca; --green: #116b47; --red: #b3261e; }
* { box-sizing: border-box; }
body { margin: 0; padding: 0 1rem 3rem; color: var(--ink); font: 1rem/1.5 system-ui, sans-serif;
  background: #f0f4f1; }
header { display: flex; align-items: baseline; justify-content: space-between; margin: 0 -1rem -7rem;
  padding: 2rem max(1rem, 50% - 21rem) 8.5rem; background: #0d4a33; }
header a { color: white; font-size: 1.35rem; font-weight: 700; text-decoration: none; }
header :focus-visible { outline-color: white; }
nav a { margin-left: 1rem; font-size: 1rem; font-weight: 400; text-decoration: underline; }
nav [aria-current=true] { font-weight: 700; text-decoration: none; }
main { max-width: 44rem; margin: auto; }
main { padding: clamp(1.25rem, 5vw, 2.5rem); border-radius: 1rem; background: white; overflow-wrap: anywhere;
  box-shadow: 0 0.5rem 2rem #0d4a331f; }
h1 { margin: 0 0 1.5rem; font-size: 1.75rem; line-height: 1.2; letter-spacing: -0.02em; }
a { color: var(--green); font-weight: 600; }
:focus-visible { outline: 3px solid #116b4766; outline-offset: 1px; }

.steps { display: flex; gap: 0.75rem; margin: 0 0 1.75rem; padding: 0; list-style: decimal inside; }
.steps li { flex: 1; padding-top: 0.5rem; border-top: 4px solid var(--green); color: var(--soft); font-size: 0.875rem; }
.steps [aria-current=step] { color: var(--green); font-weight: 700; }
.steps [aria-current=step] ~ li { border-color: #dde5e0; }
.notice, .alert { margin: 0 0 1.75rem; padding: 0.75rem 1rem; border-radius: 0.5rem; font-weight: 600; }
.notice { background: #e1f4e9; color: #0d4a33; }
.alert { background: #fdecea; color: var(--red); }
.alert ul { margin: 0.25rem 0 0; padding-left: 1.25rem; }
.alert a { color: inherit; font-weight: 400; }

.field, fieldset { min-width: 0; margin: 0 0 1.25rem; padding: 0; border: 0; }
label, legend { display: block; margin-bottom: 0.3rem; padding: 0; font-weight: 600; }
input, select, button, ::file-selector-button { font: inherit; }
input:not([type=checkbox], [type=file]), select { width: 100%; height: 2.75rem; padding: 0 0.75rem; border: 1px solid var(--line);
  border-radius: 0.5rem; background: white; color: inherit; }
.field [aria-invalid] { border-color: var(--red); }
.error { margin: 0.3rem 0 0; color: var(--red); font-size: 0.875rem; }
.box { display: flex; gap: 0.6rem; align-items: center; font-weight: 400; }
.box input { width: 1.15rem; height: 1.15rem; margin: 0; accent-color: var(--green); }
.row { display: grid; grid-template-columns: 1fr 5.5rem 9rem auto; gap: 0.75rem; align-items: start; margin: 0 0 0.75rem; }
.row .field { margin: 0; }
.row label { color: var(--soft); font-size: 0.875rem; font-weight: 400; }
.tools { display: flex; gap: 0.25rem; margin-top: 1.6rem; }
.tools button { width: 2.25rem; padding: 0; }
.upload, .title { display: flex; gap: 1rem; align-items: center; }
.upload input { min-width: 0; color: var(--soft); }
.badge { width: 4rem; height: 4rem; border-radius: 0.75rem; object-fit: cover; }

button, ::file-selector-button { height: 2.75rem; padding: 0 1.5rem; border: 0; border-radius: 0.5rem;
  background: var(--green); color: white; font-weight: 600; cursor: pointer; }
.quiet, ::file-selector-button { padding: 0 1rem; background: #e9f1ec; color: var(--green); }
::file-selector-button { margin-right: 0.75rem; }
button:hover { filter: brightness(0.94); }
button:disabled { opacity: 0.4; cursor: default; }
.danger { background: var(--red); }
.unseen { position: absolute; left: -100vw; }
.actions { display: flex; flex-wrap: wrap; gap: 1rem 1.5rem; align-items: center; justify-content: end; margin-top: 2rem; }

.title h1, .title p { margin: 0; }
.title p, th { color: var(--soft); }
table { width: 100%; margin-top: 1.5rem; border-collapse: collapse; }
th, td { padding: 0.6rem 0.5rem 0.6rem 0; border-bottom: 1px solid #dde5e0; text-align: left; }
th { font-size: 0.875rem; font-weight: 400; }

@media (max-width: 36rem) {
  .row { grid-template-columns: 4.5rem 1fr; padding-bottom: 1rem; border-bottom: 1px solid #dde5e0; }
  .row > :first-child, .tools { grid-column: 1 / -1; }
  .tools { justify-content: end; margin: 0; }
}
`;

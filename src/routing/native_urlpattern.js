// What `#urlpattern` is on runtimes that have their own, which keeps the polyfill out of their bundles.
export const URLPattern = undefined;

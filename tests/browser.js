// Starts the machine's Chromium, which can reach nothing but loopback.
import { findProgram } from "./servers.js";

export const CHROMIUM = ["chromium", "chromium-browser", "google-chrome"];

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

export async function launchChromium() {
  const { chromium } = await import("playwright-core");
  return await chromium.launch({ executablePath: findProgram(...CHROMIUM), args: FLAGS });
}

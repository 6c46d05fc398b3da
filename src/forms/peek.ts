// Reads a form before its route is known, and leaves the request as readable as it was.
import type { RoutablePlan } from "../app/dispatch.ts";
import { noop } from "../common/maybe.ts";
import { copyAlteration, needFidelity } from "../http/altered.ts";
import { type Bytes, readBytes, remember, type SizeLimit } from "../http/body.ts";
import { decodeBytes, isEncoded } from "../http/content_encoding.ts";
import type { Incoming } from "../http/incoming.ts";
import type { Limits } from "../http/limits.ts";
import { MULTIPART_TYPE } from "../http/media_type.ts";
import { partField } from "../http/multipart/fields.ts";
import { parseMultipart } from "../http/multipart/parse.ts";
import { type Field, parseForm } from "../http/urlencoded.ts";

export interface PeekedForm {
  /** As they were sent. */
  readonly bytes: Bytes;
  /** Without the files. */
  readonly fields: readonly Field[];
}

function takesUploads({ bodyUses }: RoutablePlan): boolean {
  return bodyUses.some(({ use }) => use === "form" || use === "fields" || use === "stream");
}

/** The most that any of some routes would take. The one that answers then holds the body to its own limits. */
function widestLimits(routes: readonly RoutablePlan[], isMultipart: boolean): [SizeLimit, Limits] {
  const widest = (name: keyof Limits, among = routes): number =>
    Math.max(...among.map(({ settings }) => settings.limits[name]));
  const uploaders = isMultipart ? routes.filter(takesUploads) : [];
  const limits = { ...routes[0]!.settings.limits, fields: widest("fields") };
  if (!uploaders.length) return ["body", { ...limits, body: widest("body") }];
  return ["upload", { ...limits, upload: widest("upload", uploaders) }];
}

export async function peekForm(
  { request, contentType }: Incoming,
  routes: readonly RoutablePlan[],
): Promise<PeekedForm> {
  const isMultipart = contentType.type === MULTIPART_TYPE;
  const [limit, limits] = widestLimits(routes, isMultipart);
  needFidelity(request, "fields");
  const bytes = remember(request, await readBytes(request.bodyUsed ? request : request.clone(), limit, limits));
  if (!bytes.length) return { bytes, fields: [] };
  const content = isEncoded(request) ? await decodeBytes(bytes, request, limit, limits) : bytes;
  const { charset } = contentType.parameters;
  if (!isMultipart) return { bytes, fields: parseForm(content, charset, limits) };
  const texts = parseMultipart(content, contentType, limits).filter(({ filename }) => filename === undefined);
  return { bytes, fields: texts.map((part) => partField(part, charset)) };
}

/** A clone's body stops arriving only when the original's is cancelled too. */
export function discard(request: Request): void {
  request.body?.cancel().catch(noop);
}

export function withMethod(request: Request, method: string, body: Bytes): Request {
  const changed = new Request(request, { method, body });
  remember(changed, body);
  return copyAlteration(request, changed);
}

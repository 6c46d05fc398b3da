// Every name here is a promise to users. Adding one is a decision, and removing one is a break.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root, systemTest } from "../servers.js";

const EXPORTS = {
  ".": {
    values: `bearer errorFormat exactJson override problem provide service
      ArgumentError attribute body bodyStream checked context cookie createApp del derive env form get group
      handler header HttpError interceptor isRedirect isReply isView matrix model mount negotiate onError
      param part partStream patch path post put query rawBody readBody redirect reply resolveArgs resource
      route serverEvent view writeBody`,
    types: `BearerOptions Contract ErrorFormat ErrorFormatOptions Problem ProblemClass ProblemDetails ProblemOptions
      ProblemType Provision RouteMatch
      Adapter Advice App AppConfig Arg Args Checked Config Context Conversion Converter CookieOptions
      ErrorHandler ExecutionContext HandlerHost Host HttpErrorOptions Interceptor Issue Limits Outcome
      Redirect RedirectOptions Reply ReplyOptions Resolver Resource ResultHandler Route RouteInfo Schema Sent
      ServerEvent Spec StreamedPart Validators ValueOptions Values View
      Answer ArgSite EventFields Fetch Handle Handler HandlerEvent HeadersLike Infer LinkOptions
      MatrixOptions MaybePromise NameOptions Negotiation PatternVariables Payload ReadOptions Report
      ResourceOptions ResponseDoc Result Sequence SequenceInfo SharedDocs Surroundings ValueOf VariableOf
      Capture CheckedPattern DescribeFormat DescribeGroup DescribeRoute DescribeSettings DescriptionOf ExactJson Input
      InputsOf MemberOf MethodTag Outcomes ProblemsOf Reads Spelled TextSchema ThrownBy Undescribed Uses
      Variables Verb When`,
  },
  "./hono": {
    values: "toHono",
    types: "HonoOptions",
  },
  "./xml": {
    values: "xml",
    types: "XmlOptions",
  },
  "./csv": {
    values: "csv",
    types: "CsvOptions",
  },
  "./session": {
    values: "flash memoryStore redisStore session sessionAttribute sessions wizard",
    types: `MemoryStoreOptions Progress RedisClient RedisStoreOptions Session SessionOptions SessionStore Wizard
      NameOptions RequireOptions TrustedOrigins`,
  },
  "./views": {
    values: "eta spread trusted views",
    types: "EtaEngine Markup Template ViewOptions ViewResolver ViewSource",
  },
  "./forms": {
    values: "editRows fields methodOverride reject",
    types: `Attributes Choice Control Field FieldPath FieldsOptions Form InputOf RejectOptions Row SummaryItem
      ValueAt`,
  },
  "./openapi": {
    values: "openapi openapiRoutes",
    types: `OpenApiDocument OpenApiOptions OpenApiRoutesOptions SecurityScheme SecuritySchemeInput
      Content Header Info JsonSchema Media Method Operation Parameter PathItem RequestBody ResponseObject
      SecurityRequirement Server Style Tag`,
  },
  "./cors": {
    values: "cors",
    types: "CorsOptions",
  },
  "./otel": {
    values: "telemetry",
    types: "TelemetryOptions",
  },
  "./i18n": {
    values: "es fr ja languages locale localized localNumber translate",
    types: "Formatter LanguageOptions LocalConversion Message Messages PluralForms Translate",
  },
  "./client": {
    values: "AnswerError cookieJar createClient exactJson unwrap",
    types: `Api Client ClientFormat ClientHeaders ClientOptions CookieJar EventStream ExactJson ReceivedEvent
      ErrorStatus InvalidRequest Json OtherError SuccessStatus
      BodyInput CallAnswer CallInput Data PathInput`,
  },
};

const words = (text) => text.trim().split(/\s+/).filter(Boolean).sort();

systemTest("the exports are the pinned ones", [], async () => {
  const read = (file) => readFileSync(join(root, file), "utf8");
  const { exports } = JSON.parse(read("deno.json"));
  assert.deepEqual(Object.keys(exports), Object.keys(EXPORTS));
  for (const [subpath, file] of Object.entries(exports)) {
    const { values, types } = EXPORTS[subpath];
    assert.deepEqual(Object.keys(await import(`../../${file}`)).sort(), words(values), subpath);
    const named = Array.from(
      read(file).matchAll(/^export (?:(?:type )?\{([^}]*)\}|\w+ (\w+))/gm),
      ([, list, one]) => list ?? one,
    );
    assert.deepEqual(words(named.join(" ").replace(/\btype |,/g, " ")), words(`${values} ${types}`), subpath);
  }
});

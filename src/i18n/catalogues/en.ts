// This folder has the built-in messages, a file for each language. The others are translations of this one.
import type { Messages } from "../messages.ts";

/** English. The titles of errors are HTTP's own phrases, which the core has. */
export const en: Messages = {
  "required": "Required",
  "custom": "Invalid value",
  "type": "Not of the expected type",
  "type:string": "Expected text",
  "type:number": "Expected a number",
  "type:bigint": "Expected a whole number",
  "type:boolean": "Expected true or false",
  "type:date": "Expected a date such as 2024-02-29",
  "type:file": "Expected a file",
  "type:bytes": "Expected a file, or bytes in Base64",
  "type:array": "Expected a list",
  "type:object": "Expected an object with named fields",
  "one_of": "Must be {values}",
  "one_of:true": "Must be accepted",
  "min_length": ({ min }, { plural }) =>
    plural(min, { one: "Must have at least # character", other: "Must have at least # characters" }),
  "max_length": ({ max }, { plural }) =>
    plural(max, { one: "Must have at most # character", other: "Must have at most # characters" }),
  "length": ({ length }, { plural }) =>
    plural(length, { one: "Must have exactly # character", other: "Must have exactly # characters" }),
  "min_length:list": ({ min }, { plural }) =>
    plural(min, { one: "Must have at least # item", other: "Must have at least # items" }),
  "max_length:list": ({ max }, { plural }) =>
    plural(max, { one: "Must have at most # item", other: "Must have at most # items" }),
  "length:list": ({ length }, { plural }) =>
    plural(length, { one: "Must have exactly # item", other: "Must have exactly # items" }),
  "min_size": ({ min }, { plural }) =>
    plural(min, { one: "Must have at least # byte", other: "Must have at least # bytes" }),
  "max_size": ({ max }, { plural }) =>
    plural(max, { one: "Must have at most # byte", other: "Must have at most # bytes" }),
  "size": ({ size }, { plural }) =>
    plural(size, { one: "Must have exactly # byte", other: "Must have exactly # bytes" }),
  "min_size:list": ({ min }, { plural }) =>
    plural(min, { one: "Must have at least # item", other: "Must have at least # items" }),
  "max_size:list": ({ max }, { plural }) =>
    plural(max, { one: "Must have at most # item", other: "Must have at most # items" }),
  "size:list": ({ size }, { plural }) =>
    plural(size, { one: "Must have exactly # item", other: "Must have exactly # items" }),
  "min_value": "Must be at least {min}",
  "max_value": "Must be at most {max}",
  "gt_value": "Must be greater than {min}",
  "lt_value": "Must be less than {max}",
  "min_value:date": "Must not be before {min}",
  "max_value:date": "Must not be after {max}",
  "gt_value:date": "Must be after {min}",
  "lt_value:date": "Must be before {max}",
  "integer": "Must be a whole number",
  "safe_integer": "Too large to be read exactly",
  "finite": "Must be a finite number",
  "multiple_of": "Must be a multiple of {divisor}",
  "email": "Must be an email address",
  "url": "Must be a URL",
  "uuid": "Must be a UUID",
  "ip": "Must be an IP address",
  "ipv4": "Must be an IPv4 address",
  "ipv6": "Must be an IPv6 address",
  "iso_date": "Must be a date such as 2024-02-29",
  "iso_time": "Must be a time in ISO 8601 format",
  "iso_date_time": "Must be a date and time in ISO 8601 format",
  "base64": "Must be Base64",
  "digits": "Must have only digits",
  "regex": "Not in the expected format",
  "starts_with": 'Must start with "{prefix}"',
  "ends_with": 'Must end with "{suffix}"',
  "includes": 'Must include "{text}"',
  "mime_type": "Must be of the type {types}",
  "unknown_field": "Unknown field",
  "unknown_field:keys": "Must not have a field named {keys}",
  "single_value": "Expected a single value",
  "json": "Malformed JSON",
  "conversion": "Expected another format",
  "conversion:expected": "Expected {expected}",
  "too_many_issues": "Not checked from here on, after too many mistakes",
  "invalid_values": ({ count }, { plural }) => plural(count, { one: "# invalid value", other: "# invalid values" }),
};

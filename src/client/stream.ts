// Reads NDJSON and server-sent events. It is loaded when the first stream arrives.
import { createParser } from "eventsource-parser";
import type { EventStream, ReceivedEvent } from "./types/data.ts";

type Body = ReadableStream<Uint8Array>;
type Parse = (text: string) => unknown;

const BLANK_LINE_AT_END = /(^|\n\n|\r\r|\n\r\n)$/;
const LONGEST_ENDING = 3;

function brokenOff(): TypeError {
  return new TypeError("The stream broke off in the middle of an item");
}

async function* textOf(reader: ReadableStreamDefaultReader<Uint8Array>): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    yield decoder.decode(chunk.value, { stream: true });
  }
  yield decoder.decode();
}

async function* linesOf(texts: AsyncIterable<string>, parse: Parse): AsyncGenerator<unknown> {
  let unfinished = "";
  for await (const text of texts) {
    const lines = text.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop()!;
    for (const line of lines) if (line.trim()) yield parse(line);
  }
  // It may well parse, as `12` does where `123` was sent.
  if (unfinished) throw brokenOff();
}

/** Our server writes every value as JSON for this client. A stream that was written by other means may hold any text. */
function parseData(data: string): unknown {
  if (!data) return;
  try {
    return JSON.parse(data);
  } catch {
    return data;
  }
}

async function* eventsOf(texts: AsyncIterable<string>): AsyncGenerator<ReceivedEvent<unknown>> {
  const events: ReceivedEvent<unknown>[] = [];
  const parser = createParser({ onEvent: ({ event, id, data }) => events.push({ event, id, data: parseData(data) }) });
  let ending = "";
  for await (const text of texts) {
    parser.feed(text);
    ending = (ending + text).slice(-LONGEST_ENDING);
    yield* events.splice(0);
  }
  if (!BLANK_LINE_AT_END.test(ending)) throw brokenOff();
}

async function* dataOf(events: AsyncIterable<ReceivedEvent<unknown>>): AsyncGenerator<unknown> {
  for await (const { data } of events) if (data !== undefined) yield data;
}

/** Ends the request however the loop ends. A generator's `finally` would wait for a read that is under way. */
function iterable<T>(body: Body, read: (texts: AsyncIterable<string>) => AsyncGenerator<T>): AsyncIterable<T> {
  return {
    [Symbol.asyncIterator]() {
      // A second loop would find nothing, and take the stream for finished.
      if (body.locked) throw new TypeError("A stream can be read only once");
      const reader = body.getReader();
      const items = read(textOf(reader));
      const cancel = (): Promise<void> => reader.cancel().catch(() => {});
      return {
        next: () =>
          items.next().catch(async (error) => {
            await cancel();
            throw error;
          }),
        async return() {
          await cancel();
          return items.return(undefined);
        },
      };
    },
  };
}

export function readStream(body: Body, type: string, parse: Parse): AsyncIterable<unknown> | EventStream<unknown> {
  if (!type.includes("event-stream")) return iterable(body, (texts) => linesOf(texts, parse));
  return { ...iterable(body, (texts) => dataOf(eventsOf(texts))), events: () => iterable(body, eventsOf) };
}

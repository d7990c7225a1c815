// Calls the server by the Connect protocol, in the streaming form that every method takes.

import { askForToken, token } from "./token.js";

const END_OF_STREAM = 2;
const HEARTBEAT = 4;
const HEADER_BYTES = 5;

export class ApiError extends Error {
  /** @param {string} code @param {string} message @param {Api.ErrorDetail} detail */
  constructor(code, message, detail = {}) {
    super(message);
    this.code = code;
    this.detail = detail;
  }
}

/** @param {unknown} message */
function envelope(message) {
  const body = new TextEncoder().encode(JSON.stringify(message));
  const whole = new Uint8Array(HEADER_BYTES + body.length);
  new DataView(whole.buffer).setUint32(1, body.length);
  whole.set(body, HEADER_BYTES);
  return whole;
}

/** @param {ReadableStream<Uint8Array>} body */
async function* envelopesIn(body) {
  const reader = body.getReader();
  let rest = new Uint8Array();
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const joined = new Uint8Array(rest.length + read.value.length);
    joined.set(rest);
    joined.set(read.value, rest.length);
    rest = joined;
    while (rest.length >= HEADER_BYTES) {
      const end = HEADER_BYTES + new DataView(rest.buffer, rest.byteOffset).getUint32(1);
      if (rest.length < end) break;
      const text = new TextDecoder().decode(rest.subarray(HEADER_BYTES, end));
      if (rest[0] !== HEARTBEAT) yield { last: rest[0] === END_OF_STREAM, message: JSON.parse(text) };
      rest = rest.subarray(end);
    }
  }
}

/** @param {string} method @param {unknown} request @param {AbortSignal} signal */
async function* exchange(method, request, signal) {
  const response = await fetch(`ringsynth.v1.RingSynth/${method}`, {
    method: "POST",
    headers: {
      "Content-Type": "application/connect+json",
      "Ringsynth-Heartbeat": "on", // Or a proxy would give up on a long search.
      ...(token() ? { Authorization: `Bearer ${token()}` } : {}),
    },
    body: envelope(request),
    signal,
  });
  if (!response.ok || !response.body) {
    const refusal = await response.json().catch(() => ({}));
    throw new ApiError(refusal.code ?? "unknown", refusal.message ?? `the server answered HTTP ${response.status}`);
  }
  let end;
  for await (const { last, message } of envelopesIn(response.body)) {
    signal.throwIfAborted();
    if (last) end = message;
    else yield message;
  }
  if (!end) throw new ApiError("unavailable", "the answer was cut off");
  if (end.error) throw new ApiError(end.error.code, end.error.message ?? end.error.code, end.error.detail);
}

/**
 * Aborting `signal` cancels the server's work.
 * @template {keyof Api.Methods} M
 * @param {M} method @param {Api.Methods[M]["request"]} request @param {AbortSignal} signal
 * @returns {AsyncGenerator<Api.Methods[M]["response"]>}
 */
export async function* stream(method, request, signal) {
  for (;;) {
    try {
      return yield* exchange(method, request, signal);
    } catch (error) {
      signal.throwIfAborted();
      if (error instanceof TypeError) throw new ApiError("unavailable", "the server cannot be reached");
      const unknown = error instanceof ApiError && error.code === "unauthenticated";
      if (!unknown || !(await askForToken(true))) throw error;
    }
  }
}

/**
 * The last message of the answer.
 * @template {keyof Api.Methods} M
 * @param {M} method @param {Api.Methods[M]["request"]} request @param {AbortSignal} signal
 * @returns {Promise<Api.Methods[M]["response"]>}
 */
export async function call(method, request, signal) {
  let last;
  for await (const message of stream(method, request, signal)) last = message;
  signal.throwIfAborted();
  if (!last) throw new ApiError("internal", "the answer is empty");
  return last;
}

/** @param {AsyncIterable<Api.FilePiece>} pieces */
export async function wholeFile(pieces) {
  const whole = { text: "", notFinal: "" };
  for await (const piece of pieces) {
    whole.text += piece.text ?? "";
    whole.notFinal ||= piece.notFinal ?? "";
  }
  return whole;
}

/** The name that the server's messages give the editor's text. */
const FILE_NAME = "rules";

/** @param {string} text @returns {Api.AlgorithmFile} */
export function asFile(text) {
  const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
  return { name: FILE_NAME, content: btoa(bytes.join("")) };
}

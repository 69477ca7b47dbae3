// Bytes to text and back, for files as people save them.
import { isUtf8 } from "node:buffer";

/** UTF-16 shows by its byte order mark or, without one, by the zero half of a leading pair of ASCII characters. */
export function utf16Of(bytes: Uint8Array): "utf-16le" | "utf-16be" | null {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return "utf-16be";
  return null;
}

/** Decodes UTF-8, UTF-16 or else Latin-1, drops a byte order mark, and turns CRLF into LF. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = utf16Of(bytes) ?? (isUtf8(bytes) ? "utf-8" : "latin1");
  return new TextDecoder(encoding).decode(bytes).replaceAll("\r\n", "\n");
}

/** The same for a file that may be binary, which gives null. A stray NUL does not make UTF-8 text binary. */
export function decodeSource(bytes: Uint8Array): string | null {
  return bytes.includes(0) && !utf16Of(bytes) && !isUtf8(bytes) ? null : decodeText(bytes);
}

/** The lines of a text. A final line break opens no further line. */
export function linesOf(text: string): string[] {
  const lines = text.split("\n");
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

/** Follows the model's encoding, byte order mark and line ends. */
export function encodeLike(model: Buffer, text: string): Buffer {
  const encoding = utf16Of(model) ?? (isUtf8(model) ? "utf-8" : "latin1");
  const raw = new TextDecoder(encoding, { ignoreBOM: true }).decode(model);
  const mark = raw.startsWith("\ufeff") ? "\ufeff" : "";
  const styled = mark + (/^[^\n]*\r\n/.test(raw) ? text.replaceAll("\n", "\r\n") : text);
  if (encoding === "utf-8") return Buffer.from(styled);
  if (encoding === "latin1") return singleBytes(styled);
  const littleEndian = Buffer.from(styled, "utf16le");
  return encoding === "utf-16le" ? littleEndian : littleEndian.swap16();
}

/** Inverts the decoder itself, since Node's releases disagree on whether Latin-1 means Windows-1252. */
function singleBytes(text: string): Buffer {
  const upperHalf = decodeText(Uint8Array.from({ length: 128 }, (_, index) => 128 + index));
  const byteOf = (character: string): string => {
    const index = upperHalf.indexOf(character);
    return index < 0 ? "?" : String.fromCharCode(128 + index);
  };
  return Buffer.from(text.replace(/\P{ASCII}/gu, byteOf), "latin1");
}

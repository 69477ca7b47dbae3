// Text back to bytes in the style of an existing file, so that a reverted file differs in its code alone.
import { isUtf8 } from "node:buffer";
import { decodeText, utf16Of } from "./encoding.js";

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

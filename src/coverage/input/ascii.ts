// The bytes that readers look for. The bundler writes these into the code as literals, because this file imports nothing.

/** Readers compare this many bytes at once, as a double. */
export const WORD_BYTES = 8;
/** A number of up to this many digits is a small integer to the engine, which stores it without allocating. */
export const MAX_DIGITS = 9;

export const LF = 0x0a;
export const CR = 0x0d;
export const SPACE = 0x20;
export const BANG = 0x21;
export const QUOTE = 0x22;
export const APOSTROPHE = 0x27;
export const COMMA = 0x2c;
export const DOT = 0x2e;
export const SLASH = 0x2f;
export const ZERO = 0x30;
export const NINE = 0x39;
export const COLON = 0x3a;
export const LESS = 0x3c;
export const EQUALS = 0x3d;
export const GREATER = 0x3e;
export const QUESTION = 0x3f;
export const LETTER_A = 0x41;
export const LETTER_B = 0x42;
export const LETTER_D = 0x44;
export const LETTER_F = 0x46;
export const LETTER_N = 0x4e;
export const OPEN_LIST = 0x5b;
export const BACKSLASH = 0x5c;
export const CLOSE_LIST = 0x5d;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;

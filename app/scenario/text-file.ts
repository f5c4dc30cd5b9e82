/** Turns the files that people write into text, however their editor saved them. */
import { asciiText } from '../../protocols/charsets.js';
import { UserError } from './errors.js';

export const MIB = 1024 * 1024;

/** X'80' to X'9F' of Windows-1252, which some releases of Node 20 decode as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** The UTF-16 that a byte-order mark announces, if there is one. */
function markedUtf16([first, second]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : undefined;
}

const unmarkedUtf16 = ([first, second]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined =>
  first && second === 0 ? 'utf-16le' : first === 0 && second ? 'utf-16be' : undefined;

const fromWindows1252 = (latin1: string): string =>
  latin1.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252.charAt(character.charCodeAt(0) - 0x80));

export const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;

function decode(bytes: Uint8Array, path: string): string {
  const utf16 = markedUtf16(bytes) ?? unmarkedUtf16(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const utf8 = new TextDecoder().decode(bytes);
    const count = (pattern: RegExp) => utf8.match(pattern)?.length ?? 0;
    // Windows-1252 is seldom valid UTF-8 by chance, so this much of it means a UTF-8 file with stray bytes.
    if (count(/[^\p{ASCII}\ufffd]/gu) > count(/\ufffd/g)) {
      const line = lineAt(utf8, utf8.indexOf('\ufffd'));
      throw new UserError(`${path}:${line}: the file is UTF-8, but this line holds a byte that is not; retype it`);
    }
    const latin1 = asciiText(bytes);
    // Western words have no such run of accented letters; other code pages, which cannot be told apart, do.
    const foreign = latin1.search(/[\x80-\xff]{4}/);
    if (foreign >= 0) {
      throw new UserError(
        `${path}:${lineAt(latin1, foreign)}: this text is not in UTF-8, UTF-16 or Windows-1252; save the file as UTF-8`,
      );
    }
    return fromWindows1252(latin1);
  }
}

/** UTF-8, UTF-16 or else Windows-1252, with or without a byte-order mark. Every line end becomes LF. */
export function decodeText(bytes: Uint8Array, path: string): string {
  const text = decode(bytes, path);
  if (text.includes('\0')) throw new UserError(`${path}: this is not a text file (it holds NUL characters)`);
  return text.replace(/\r\n?/g, '\n');
}

/** The same encodings for a pipe, which cannot be seen whole: what is not UTF-8 is taken for Windows-1252. */
export class PipeDecoder {
  private readonly decoder;
  /** Bytes at the end of the last piece, one character each, that the next may complete. */
  private held = '';

  /** A pipe may carry NULs as data, so UTF-16 with no mark must show itself in two characters or more. */
  constructor(firstPiece: Uint8Array) {
    const [one, two] = [0, 2].map((at) => unmarkedUtf16(firstPiece.subarray(at)));
    this.decoder = new TextDecoder(markedUtf16(firstPiece) ?? (one === two ? one : undefined));
  }

  /** Without a piece, the input has ended. */
  decode(piece?: Uint8Array): string {
    const { decoder } = this;
    if (decoder.encoding !== 'utf-8') return decoder.decode(piece, { stream: piece !== undefined });
    const latin1 = this.held + (piece ? asciiText(piece) : '');
    this.held = (piece && /[\xc2-\xf4][\x80-\xbf]{0,2}$/.exec(latin1.slice(-3))?.[0]) ?? '';
    return latin1.slice(0, latin1.length - this.held.length).replace(/[\x80-\xff]+/g, (run) => {
      const utf8 = decoder.decode(Uint8Array.from(run, (character) => character.charCodeAt(0)));
      return utf8.includes('\ufffd') ? fromWindows1252(run) : utf8;
    });
  }
}

/** A file's name without its folders, in the spelling of any system. */
export const fileNameOf = (path: string): string => path.replace(/^.*[\\/]/s, '');

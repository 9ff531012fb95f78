// The forms in which tools write nearly all of an SDF file. Each is a part of what the reader's grammar accepts.
import { form } from '../text/scanner.ts';

const NAME = String.raw`[\w$[\]]+(?:\\[\w$[\]/.][\w$[\]]*)*`;
const PIN = String.raw`[\w$[\]]+`;
const NUMBER = String.raw`-?\d{1,7}(?:\.\d{1,7})?`;
/** Captures the maximum, which is empty for `()`. */
const VALUE = String.raw`\((?:(?:${NUMBER})?:(?:${NUMBER})?:(?!\)))?(${NUMBER}|)\)`;
const VALUES = `${VALUE} (?:${VALUE} )?`;
const EDGE = '(posedge|negedge)';
const BLANK = String.raw`[\x20\t]`;

/** Each captures what the reader's method of the same name needs, in the file's order. */
export function usualForms(divider: '/' | '.') {
  const path = `${NAME}(?:[/${divider}]${NAME})*`;
  const pin = `(?:(${path})[/${divider}])?(${NAME})`;
  return {
    cell: form`~\(CELLTYPE "([\w$]+)"\)~\(INSTANCE${BLANK}+(${path}) \)~\(DELAY~\(ABSOLUTE(?=[\s(])`,
    ioPath: form`~\(IOPATH${BLANK}+(?:(${PIN})${BLANK}|\(${EDGE}${BLANK}+(${PIN})\)) (${PIN}) ${VALUES}\)`,
    interconnect: form`~\(INTERCONNECT${BLANK}+${pin}${BLANK}+${pin} ${VALUES}\)`,
    /** A run of timing checks of other kinds than setup. */
    otherChecks: form`(?:~\((?:HOLD|WIDTH|RECOVERY|REMOVAL|PERIOD)${BLANK}(?:[\w\x20]|\([-\w\x20.:]*\))*\)){1,64}`,
    setup: form`~\(SETUP(?:HOLD)? \(${EDGE}${BLANK}+(${PIN})\) \(${EDGE}${BLANK}+${PIN}\) ${VALUE}(?: \([-\d.:]*\))? \)`,
  };
}

/** A captured path as the lexer gives it: without escapes, and with slashes between its levels. */
export function plainPath(path: string): string {
  if (!path.includes('\\') && !path.includes('.')) return path;
  return path.replace(/\\(.)|\./g, (_, escaped?: string) => escaped ?? '/');
}

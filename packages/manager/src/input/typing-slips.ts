// What text picks up from web pages, chats and word processors, where YAML's own errors mislead.

const NO_BREAK_SPACE = 'a no-break space stands for a plain one here; type the spaces again';

const LINE_SLIPS: [pattern: RegExp, cause: string][] = [
  [/^\s*```/, 'this is a Markdown fence; remove the lines with ```'],
  [/^\s*(\/\/|\/\*)/, 'a comment starts with #, in JSON files too'],
  [/^[ -]*\u00a0|:\u00a0/, NO_BREAK_SPACE],
  [/[:,[{]\s*\$\{/, `inside [ ] or { }, a \${…} reference needs quotes around it`],
];

/** The likely cause of a syntax error on this line, if it is one of the usual ones. */
export function slipInLine(line: string): string | undefined {
  return LINE_SLIPS.find(([pattern]) => pattern.test(line))?.[1];
}

/** What makes an unquoted key or value valid YAML that does not say what was meant. */
export function slipInPlainText(text: string, isKey: boolean): string | undefined {
  if (/^[“„‘][^“„‘”’]*[”“’]$/.test(text)) {
    return 'typographic quotes would become part of the text; use " instead';
  }
  const hasNoBreakSpace = isKey ? /^-?\u00a0|:\u00a0/ : /^-?\u00a0|^\w+:\u00a0/;
  return hasNoBreakSpace.test(text) ? NO_BREAK_SPACE : undefined;
}

/** Text for the inside of a quoted DOT string, where Graphviz reads backslashes and HTML entities. */
export function escapeDot(text: string): string {
  return text.replaceAll('&', '&amp;').replace(/["\\]/g, '\\$&');
}

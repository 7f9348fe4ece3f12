// A project's list is a source that holds only annotations and comments. The tools copy annotations
// from it. To the language it is a file like any other, and brings nothing into scope.
import { Lexer } from "../lexer/lexer.ts";
import { atAnnotation, readAnnotation } from "./annotation.ts";

export function isList(source: string): boolean {
  const token = new Lexer(source);
  let count = 0;
  while (!token.at("eof")) {
    if (["doc", "module-doc", ";"].includes(token.kind)) token.next();
    else if (atAnnotation(token) && readAnnotation(token, () => {}).annotation) count++;
    else return false;
  }
  return count > 0;
}
